using CsCheck;
using Topology.Oracle.Calculus;

namespace Topology.Oracle.Generation;

/// <summary>
/// Generates programs near the border between ordered and overlapping. A random program overlaps in many
/// ways, and an analysis that sees any one of them is right by luck. So a draft is run, one pair of operations
/// on each creation site is picked, the rarer the likelier, and the other operations on that site are removed.
/// </summary>
internal sealed class Specimens(Features allowed = Features.All) : Gen<Specimen>
{
    private const int MaxSteps = 90;
    private const int DraftRuns = 12;
    private const int MaxAttemptsPaired = 16;

    public Specimen this[int seed] => Generate(new PCG(1, unchecked((ulong)(seed + 1L) * 0x9E3779B97F4A7C15)), null, out _);

    public override Specimen Generate(PCG pcg, Size? min, out Size size)
    {
        var dice = new Dice(pcg);
        while (true)
        {
            var features = Enumerable.Range(0, dice.Between(2, 7))
                .Aggregate(dice.Chance(75) ? Features.Joins : Features.None, (chosen, _) => chosen | (Features)(1 << dice.Between(0, 14)));
            var focus = dice.Chance(70) ? Side.Senders : Side.Receivers;
            var draft = new Composer(dice, features & allowed, focus).Compose();
            var steps = draft.Whole.Lets.Count();
            if (steps <= MaxSteps && Sharpen(draft, focus, dice) is { } specimen)
            {
                size = new Size((ulong)steps);
                return specimen;
            }
        }
    }

    /// <summary>Null if no two threads meet on any site.</summary>
    private static Specimen? Sharpen(Specimen draft, Side focus, Dice dice)
    {
        var meetings = Explorer.Runs(draft, DraftRuns).SelectMany(pool => Meetings(pool, focus).Distinct()).ToList();
        var (kept, removed) = (new HashSet<Variable>(), new HashSet<Variable>());
        foreach (var site in meetings.GroupBy(meeting => meeting.Site))
        {
            var pairs = site.GroupBy(meeting => (meeting.A, meeting.B))
                .Select(pair => (pair.Key, Overlaps: pair.Count(one => one.Overlaps), Threads: pair.Any(one => one.InTwoThreads)))
                .Where(pair => pair.Threads)
                .ToList();

            // A pair is no test of anything if one of the two already overlaps itself.
            var crowded = pairs.Where(pair => pair.Key.A == pair.Key.B && pair.Overlaps > 0).Select(pair => pair.Key.A).ToHashSet();
            pairs.RemoveAll(pair => pair.Key.A != pair.Key.B && (crowded.Contains(pair.Key.A) || crowded.Contains(pair.Key.B)));
            if (pairs.Count > 0)
            {
                var (a, b) = dice.Weighted([.. pairs.Select(pair => (pair.Overlaps == 0 ? 4 : 1 + (DraftRuns / pair.Overlaps), pair.Key))]);
                kept.UnionWith([a, b]);
                removed.UnionWith(site.SelectMany(meeting => new[] { meeting.A, meeting.B }));
            }
        }

        removed.ExceptWith(kept);
        return kept.Count == 0 ? null : Prune(draft.Rewrite(let => removed.Contains(let.Name) ? [] : [let]));
    }

    /// <summary>Removes what nothing uses and what does nothing, since it only costs time.</summary>
    private static Specimen Prune(Specimen specimen)
    {
        var whole = specimen.Whole;
        var used = whole.Uses.Concat(whole.Lets.Select(let => let.Member).OfType<Variable>()).ToHashSet();
        bool IsIdle(Let let) => !used.Contains(let.Name) && let.Side is null && let.Form switch
        {
            Form.Lambda or Form.Class => true,
            Form.Apply or Form.New or Form.Store or Form.Exchange or Form.Add or Form.Join or Form.JoinAny or Form.TimeOut
                or Form.Throw or Form.Return or Form.Break => false,
            Form.Catch => let.Blocks[0].Body.Length == 0,
            _ => Array.TrueForAll(let.Blocks, block => block.Body.Length == 0),
        };
        var hasIdle = specimen.Statics.Lets.Concat(specimen.Main.Lets).Any(IsIdle);
        return hasIdle ? Prune(specimen.Rewrite(let => IsIdle(let) ? [] : [let])) : specimen;
    }

    /// <summary>The pairs of operations on one site of data channels. Those on two instances test that instances are told apart.</summary>
    private static IEnumerable<Meeting> Meetings(TracePool pool, Side side) =>
        from site in pool.Channels.Where(channel => channel.Site.Name.Sort == Sort.DataChannel).GroupBy(channel => channel.Site.Name)
        let all = site.SelectMany(channel => channel.Attempts(side).Select(attempt => (Channel: channel, Attempt: attempt)))
        let attempts = all.Take(MaxAttemptsPaired).ToList()
        from a in attempts
        from b in attempts
        where a.Attempt.Let.Name.Id <= b.Attempt.Let.Name.Id
        let inTwoThreads = a.Attempt.Leaf != b.Attempt.Leaf
        let overlaps = inTwoThreads && a.Channel == b.Channel && !Definitions.Ordered(a.Attempt, b.Attempt)
        select new Meeting(site.Key, a.Attempt.Let.Name, b.Attempt.Let.Name, inTwoThreads, overlaps);

    private readonly record struct Meeting(Variable Site, Variable A, Variable B, bool InTwoThreads, bool Overlaps);
}
