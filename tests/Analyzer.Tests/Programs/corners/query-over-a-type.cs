// The query calls the static Select, which sends.
using Topology;

Parallel.For(0, 4, i => _ = from x in Source select x + i);

static class Source
{
    private static readonly Chan<int> Asked = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
    public static int Select(Func<int, int> map) { Asked.Send(1); return map(0); }
}
