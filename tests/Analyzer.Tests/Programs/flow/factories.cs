// Factories are recognised by symbol, however they are spelled.
using static Topology.Chan;
using Pipes = Topology.Chan;

Create<int>().Send(1); // expect: senders=once receivers=none
Pipes.Create<int>().Receive(); // expect: senders=none receivers=single
global::Topology.Chan.CreateFanIn<int>().Complete(); // expect: senders=none receivers=none
Console.WriteLine(nameof(Pipes.CreateFanIn) + Chan.Create<int>());

static class Chan { public static int Create<T>() => 0; }
