using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Topology.Runtime.Tests")]
