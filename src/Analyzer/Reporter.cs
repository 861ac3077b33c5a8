using Topology.Analyzer.Faults;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer;

/// <summary>Turns the ruling on each creation site of one compilation into its report. Not thread-safe.</summary>
internal sealed class Reporter(CodeBase code)
{
    private readonly Rulings _rulings = new(code);

    public CodeBase Code => code;

    public ChannelReport Report(CreationSite site)
    {
        var (judge, senders, receivers, _) = _rulings.Take(site.Syntax);
        if (judge is null)
        {
            return new ChannelReport(site, senders, receivers, [], null);
        }

        return new ChannelReport(site, senders, receivers, [.. Operations(judge)], ConditionalCode.Near(judge, code))
        {
            Faults = FaultReport.Of(new Survey(site, judge, code, _rulings.Origins)),
        };
    }

    private static IEnumerable<OperationReport> Operations(Judge judge)
    {
        var threads = judge.Findings.Threads;
        var operations =
            from touch in judge.Effect.Touches
            where touch.Operation != Operation.Inspect
            from start in threads[touch].DefaultIfEmpty(touch.Node.Body)
            let place = touch.Node.Location
            orderby place.SourceSpan.Start
            select new OperationReport(RoleOf(touch), touch.Member, place, new ThreadOfControl(start.Name, start.Location));
        return operations.Distinct().OrderBy(operation => operation.Location.SourceTree?.FilePath, StringComparer.Ordinal);
    }

    private static OperationRole RoleOf(Touch touch) => touch.Side switch
    {
        Ends.Send => OperationRole.Send,
        Ends.Receive => OperationRole.Receive,
        _ => touch.Operation == Operation.Complete ? OperationRole.Complete : OperationRole.Count,
    };
}
