// Each collection expression calls Build, which sends.
using System.Runtime.CompilerServices;
using Topology;

Parallel.For(0, 4, i => { Bag bag = [i]; });

[CollectionBuilder(typeof(Bag), nameof(Build))]
sealed class Bag
{
    private static readonly Chan<int> Made = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
    internal static Bag Build(ReadOnlySpan<int> items) { Made.Send(items.Length); return new Bag(); }
    public IEnumerator<int> GetEnumerator() { yield break; }
}
