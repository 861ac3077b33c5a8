using Topology;
using Microsoft.Extensions.Configuration;

var o = new Opt();
new ConfigurationBuilder().AddCommandLine(["--Level=1"]).Build().Bind(o);
class Opt
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    public int Level { get => 0; set => c.TrySend(value); }
}
