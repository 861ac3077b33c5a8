using Topology.Analyzer.Reports;

namespace Topology.Oracle.Calculus;

/// <summary>What the runs showed on one side of a creation site.</summary>
/// <param name="Verdict">The worst over all instances and runs.</param>
/// <param name="OrderedByControl">Whether spawns, joins and locks alone kept the operations apart.</param>
/// <param name="SharedByThreads">Whether two threads of control used one instance.</param>
internal readonly record struct Observation(Verdict Verdict, bool OrderedByControl, bool SharedByThreads)
{
    public static readonly Observation Nothing = new(Verdict.None, OrderedByControl: true, SharedByThreads: false);
}

/// <summary>What a program was seen to do. It can do at least this, so a verdict that promises more is unsound.</summary>
internal sealed class Behaviour
{
    private readonly Dictionary<(int Site, Side Side), Observation> _observations = [];

    public Behaviour(Specimen specimen, int runs)
    {
        var unreached = specimen.Whole.Lets.Where(let => let.Side is not null).Select(let => let.Name).ToHashSet();
        var stuck = false;
        foreach (var pool in Explorer.Runs(specimen, runs))
        {
            stuck |= pool.IsStuck;
            foreach (var channel in pool.Channels)
            {
                var senders = Definitions.OneShot(channel) ? Verdict.Once : Definitions.FanOut(channel) ? Verdict.Single : Verdict.Many;
                Observe(channel, Side.Senders, senders);
                Observe(channel, Side.Receivers, Definitions.FanIn(channel) ? Verdict.Single : Verdict.Many);
                if (unreached.Count > 0)
                {
                    unreached.ExceptWith(channel.Sends.Concat(channel.Receives).Select(attempt => attempt.Let.Name));
                }
            }
        }

        IsLive = !stuck && unreached.Count == 0;
    }

    /// <summary>Whether every run ended and every operation was reached, so that no deadlock or dead code hides an overlap.</summary>
    public bool IsLive { get; }

    public Observation this[int site, Side side] => _observations.GetValueOrDefault((site, side), Observation.Nothing);

    private void Observe(ChannelValue channel, Side side, Verdict verdict)
    {
        var attempts = channel.Attempts(side);
        if (attempts.Count > 0)
        {
            var seen = this[channel.Site.Name.Id, side];
            _observations[(channel.Site.Name.Id, side)] = new Observation(
                verdict > seen.Verdict ? verdict : seen.Verdict,
                seen.OrderedByControl && Definitions.AllTwo(attempts, Definitions.OrderedByControl),
                seen.SharedByThreads || attempts.Exists(attempt => attempt.Leaf != attempts[0].Leaf));
        }
    }
}
