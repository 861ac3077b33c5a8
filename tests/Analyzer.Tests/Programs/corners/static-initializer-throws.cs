// Reading Config.Port throws TypeInitializationException and skips the await.
using Topology;

var c = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
try
{
    var first = Task.Run(() => c.Send(1));
    var port = Config.Port;
    await first;
}
catch (TypeInitializationException) { c.Send(2); }

static class Config { public static readonly int Port = int.Parse(Environment.GetEnvironmentVariable("NO_PORT")!); }
