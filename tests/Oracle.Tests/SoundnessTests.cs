using Microsoft.CodeAnalysis;
using Topology.Analyzer.Reports;
using Topology.Oracle.Checking;
using Xunit.Abstractions;

namespace Topology.Oracle;

public sealed class SoundnessTests(ITestOutputHelper output)
{
    internal const int Programs = 500;

    [Fact]
    public void The_analysis_never_claims_more_than_the_semantics_allows()
    {
        var campaign = new Campaign(0, Programs, Trial.Analyzer);
        output.WriteLine($"{campaign}");

        if (campaign.Results.Select(result => result.Judgement).FirstOrDefault(judgement => judgement.IsFault) is { } fault)
        {
            Assert.Fail($"{campaign.Counterexamples(fault.Outcome, limit: 1).Single()}");
        }
    }

    [Theory]
    [InlineData(nameof(Verdict.Single))]
    [InlineData(nameof(Verdict.Once))]
    [InlineData(nameof(Verdict.None))]
    public void An_analysis_that_never_says_more_than_one_verdict_is_caught(string most)
    {
        var cap = Enum.Parse<Verdict>(most);
        SideReport Capped(SideReport side) => side.Verdict > cap ? side with { Verdict = cap } : side;

        Assert.True(IsCaught(compilation => [.. Trial.Analyzer(compilation).Select(report => report with { Senders = Capped(report.Senders) })]));
        Assert.True(IsCaught(compilation => [.. Trial.Analyzer(compilation).Select(report => report with { Receivers = Capped(report.Receivers) })]));
    }

    [Fact]
    public void An_analysis_that_misses_a_channel_or_throws_is_caught()
    {
        Assert.True(IsCaught(compilation => [.. Trial.Analyzer(compilation).Skip(1)], Outcome.Missed));
        Assert.True(IsCaught(_ => throw new InvalidOperationException(), Outcome.Crash));
    }

    [Fact]
    public void Counterexamples_shrink_to_less_than_half_and_still_fail()
    {
        static IReadOnlyList<ChannelReport> Optimist(Compilation compilation) =>
            [.. Trial.Analyzer(compilation).Select(report => report with { Senders = report.Senders with { Verdict = Verdict.Single } })];

        var found = new Campaign(0, 20, Optimist).Counterexamples(Outcome.Unsound, limit: 4).ToList();

        Assert.All(found, one => Assert.Contains(one.Judgement, one.Trial.Judge(Optimist)));
        Assert.True(2 * found.Sum(one => Steps(one.Trial)) < found.Sum(one => Steps(Trial.Of(one.Trial.Spelling.Seed))));
    }

    private static int Steps(Trial trial) => trial.Specimen.Whole.Lets.Count();

    private static bool IsCaught(Analysis analysis, Outcome outcome = Outcome.Unsound) =>
        Enumerable.Range(0, Programs).Any(seed => Trial.Of(seed).Judge(analysis).Exists(judgement => judgement.Outcome == outcome));
}
