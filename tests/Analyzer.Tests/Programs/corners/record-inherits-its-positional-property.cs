// The compiler's Deconstruct reads Items without naming it, and many threads send.
using Topology;

Parallel.For(0, 4, i => { var (items, _) = Routes.Main; items.Send(i); });

static class Routes { public static readonly Named Main = new(Chan.Create<int>(8), "main"); } // expect: senders=many|unknown receivers=none|unknown
record Route { public Route(Chan<int> items) => Items = items; public Chan<int> Items { get; } }
record Named(Chan<int> Items, string Name) : Route(Items);
