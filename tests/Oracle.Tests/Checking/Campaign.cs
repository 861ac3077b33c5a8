using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using Topology.Analyzer.Reports;

namespace Topology.Oracle.Checking;

/// <summary>The judgements on a range of seeds.</summary>
internal sealed class Campaign
{
    private readonly Analysis _analysis;
    private readonly int _count;

    /// <param name="progress">Told of each fault when it is found, and now and then of the time.</param>
    public Campaign(int first, int count, Analysis analysis, int threads = 1, TextWriter? progress = null)
    {
        (_analysis, _count) = (analysis, count);
        var (results, done) = (new ConcurrentQueue<(int Seed, Judgement Judgement)>(), 0);
        var clock = Stopwatch.StartNew();
        Parallel.For(first, first + count, new ParallelOptions { MaxDegreeOfParallelism = threads }, number =>
        {
            var trial = Trial.Drawn(number);
            var seed = trial.Spelling.Seed;
            foreach (var judgement in trial.Judge(analysis))
            {
                results.Enqueue((seed, judgement));
                if (judgement.IsFault)
                {
                    progress?.WriteLine($"Seed {seed}. {judgement}");
                }
            }

            if (Interlocked.Increment(ref done) is var total && (total % 1000 == 0 || total == count))
            {
                progress?.WriteLine($"{total} programs in {clock.Elapsed.TotalSeconds:F0} s");
            }
        });
        Results = [.. results.OrderBy(result => result.Seed)];
    }

    public IReadOnlyList<(int Seed, Judgement Judgement)> Results { get; }

    /// <summary>The share of the outcome among the sides that have operations. Those without are too easy to count.</summary>
    public double Share(Outcome outcome) => Results.Select(result => result.Judgement)
        .Where(judgement => judgement.Seen.Verdict != Verdict.None)
        .Average(judgement => judgement.Outcome == outcome ? 1.0 : 0.0);

    /// <summary>Shrinks up to so many programs with the outcome, and gives one of each kind.</summary>
    public IEnumerable<Counterexample> Counterexamples(Outcome outcome, int limit) =>
        Results.Where(result => result.Judgement.Outcome == outcome).DistinctBy(result => result.Seed).Take(limit)
            .Select(result => Shrinker.Shrink(Trial.Of(result.Seed), result.Judgement, _analysis))
            .DistinctBy(counterexample => counterexample.Kind);

    /// <summary>A table of the outcomes by what the semantics showed.</summary>
    public override string ToString()
    {
        Verdict[] columns = [Verdict.None, Verdict.Once, Verdict.Single, Verdict.Many];
        string Row(string head, IEnumerable<object> cells) => $"{head,-16}{string.Concat(cells.Select(cell => $"{cell,9}"))}\n";
        var counts = Results.ToLookup(result => (result.Judgement.Outcome, result.Judgement.Seen.Verdict));
        var head = Row("semantics:", [.. columns.Select(seen => seen.Label()), "of used"]);
        var rows = Enum.GetValues<Outcome>().Select(outcome => Row($"{outcome}",
        [
            .. columns.Select(seen => counts[(outcome, seen)].Count()),
            Share(outcome).ToString("0.0%", CultureInfo.InvariantCulture),
        ]));
        return $"{_count} programs, {Results.Count} sides\n{head}{string.Concat(rows)}";
    }
}
