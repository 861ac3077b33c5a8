using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Tests;

public sealed class ReportBuilderTests
{
    [Fact]
    public void A_channel_that_is_compiled_twice_gets_the_worst_verdict_with_its_reason()
    {
        List<Verdict> bestToWorst = [Verdict.None, Verdict.Once, Verdict.Single, Verdict.Unknown, Verdict.Many];
        foreach (var (first, second) in bestToWorst.SelectMany(first => bestToWorst.Select(second => (first, second))))
        {
            var builder = new ReportBuilder();
            builder.Add(Made.Channel("c", 1, first, Verdict.Single), []);
            builder.Add(Made.Channel("c", 1, second, Verdict.Single), []);

            var senders = Assert.Single(builder.Build("", false, []).Channels).Senders;
            Assert.Equal(bestToWorst[Math.Max(bestToWorst.IndexOf(first), bestToWorst.IndexOf(second))], senders.Verdict);
            Assert.EndsWith(senders.Verdict.Label(), senders.Reason);
        }
    }

    [Fact]
    public void Advice_that_another_compilation_contradicts_is_dropped_and_a_fault_is_kept_once()
    {
        var builder = new ReportBuilder();
        foreach (var senders in (Verdict[])[Verdict.Single, Verdict.Many])
        {
            var channel = Made.Channel("c", 1, senders, Verdict.Single);
            var advice = new DiagnosticFinding("TOPO001", Severity.Warning, channel.Shape.Label(), channel.Place, []);
            builder.Add(channel, [advice, advice with { Id = "TOPO101", Message = "fault" }]);
        }

        Assert.Equal(["fan-in", "fault"], builder.Build("", false, []).Diagnostics.Select(diagnostic => diagnostic.Message));
    }
}
