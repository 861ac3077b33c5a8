using Topology.Oracle.Checking;
using Xunit.Abstractions;

namespace Topology.Oracle;

public sealed class SoundnessTests(ITestOutputHelper output)
{
    private const int Programs = 500;

    private static readonly Lazy<Campaign> s_campaign = new(() => new Campaign(0, Programs, Trial.Analyzer));

    /// <summary>The programs that every build checks.</summary>
    internal static IEnumerable<Trial> Trials => Enumerable.Range(0, Programs).Select(Trial.Drawn);

    [Fact]
    public void The_analysis_never_claims_more_than_the_semantics_allows()
    {
        if (s_campaign.Value.Results.Select(result => result.Judgement).FirstOrDefault(judgement => judgement.IsFault) is { } fault)
        {
            Assert.Fail($"{s_campaign.Value.Counterexamples(fault.Outcome, limit: 1).Single()}");
        }
    }

    /// <summary>An analysis that always said <c>unknown</c> would be sound.</summary>
    [Fact]
    public void Most_verdicts_are_exact()
    {
        output.WriteLine($"{s_campaign.Value}");

        Assert.InRange(s_campaign.Value.Share(Outcome.Exact), 0.6, 1);
    }
}
