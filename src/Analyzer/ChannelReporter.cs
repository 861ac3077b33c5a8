using Topology.Analyzer.Faults;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer;

/// <summary>Turns the result on each creation site of one compilation into its report. Not thread-safe.</summary>
internal sealed class ChannelReporter(CodeBase code)
{
    private readonly AnalysisCache _cache = new(code);

    public CodeBase Code => code;

    private FaultFinder Faults => field ??= new FaultFinder(code, _cache.Origins);

    public ChannelSettings SettingsOf(CreationSite site) => SettingsReader.Read(site, code, _cache.Origins);

    public ChannelReport Report(CreationSite site)
    {
        var (analysis, senders, receivers, carriers) = _cache.Take(site.Syntax);
        if (analysis is null)
        {
            return new ChannelReport(site, senders, receivers, [], null);
        }

        return new ChannelReport(site, senders, receivers, [.. Operations(analysis)], ConditionalCode.Near(analysis, code))
        {
            MayBeInspected = analysis.Heap.MayBeInspected,
            SendsAreInPlainSight = senders.Verdict == Verdict.Once && PlainSight.HasEverySend(analysis, site.Syntax, carriers > 0),
            Faults = Faults.Find(site, analysis),
        };
    }

    private static IEnumerable<OperationReport> Operations(ChannelAnalysis analysis)
    {
        var threads = analysis.Overlaps.Threads;
        var operations =
            from operation in analysis.Effect.Operations
            where operation.Kind != Operation.Inspect
            from start in threads[operation].DefaultIfEmpty(operation.Node.Body)
            let place = operation.Node.Location
            orderby place.SourceSpan.Start
            select new OperationReport(RoleOf(operation), operation.Member, place, new ThreadOfControl(start.Name, start.Location));
        return operations.Distinct().OrderBy(operation => operation.Location.SourceTree?.FilePath, StringComparer.Ordinal);
    }

    private static OperationRole RoleOf(ChannelOperation operation) => operation.Side switch
    {
        Ends.Send => OperationRole.Send,
        Ends.Receive => OperationRole.Receive,
        _ => operation.Kind == Operation.Complete ? OperationRole.Complete : OperationRole.Count,
    };
}
