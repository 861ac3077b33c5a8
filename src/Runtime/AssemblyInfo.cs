using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Topology.Runtime.Tests")]
[assembly: InternalsVisibleTo("Topology.Runtime.Evidence.Tests")]
