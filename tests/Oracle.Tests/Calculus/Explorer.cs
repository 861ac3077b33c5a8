using CsCheck;

namespace Topology.Oracle.Calculus;

/// <summary>
/// Runs a program under different choices of branch and schedule. The choices form a tree; each run descends
/// at random into a part that is not yet exhausted, so a small tree is covered and a large one is sampled evenly.
/// </summary>
internal static class Explorer
{
    public static IEnumerable<TracePool> Runs(Specimen specimen, int limit)
    {
        var (program, random, root) = (specimen.Whole, new PCG(1, 1), new Choice(null));
        for (var run = 0; run < limit && !root.IsExhausted; run++)
        {
            var at = root;
            yield return new TracePool(program, count => count == 1 ? 0 : Descend(ref at, count, random));
            for (Choice? done = at; done is not null && done.Options.All(option => option is { IsExhausted: true }); done = done.Parent)
            {
                done.IsExhausted = true;
            }
        }
    }

    private static int Descend(ref Choice at, int count, PCG random)
    {
        at.Options = at.Options.Length == 0 ? new Choice?[count] : at.Options;
        var index = (int)random.Next((uint)count);
        while (at.Options[index] is { IsExhausted: true })
        {
            index = (index + 1) % count;
        }

        at = at.Options[index] ??= new Choice(at);
        return index;
    }

    private sealed class Choice(Choice? parent)
    {
        public Choice? Parent => parent;

        public Choice?[] Options { get; set; } = [];

        public bool IsExhausted { get; set; }
    }
}
