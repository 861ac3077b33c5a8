using Topology.Analyzer.Faults;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer;

/// <summary>Runs the stages on each creation site of one compilation, and shares what they learn. Not thread-safe.</summary>
internal sealed class Sites
{
    /// <summary>How many channels deep a channel is followed when it is sent over one that is itself sent.</summary>
    private const int DeepestCarrier = 3;

    private readonly Origins _origins;
    private readonly Places _places;
    private readonly Guards _guards;
    private readonly Dictionary<(SyntaxNode, int Depth), Receivers?> _receivers = [];

    public Sites(CodeBase code)
    {
        (Code, _origins, _places) = (code, new Origins(code), new Places(code));
        _guards = new Guards(code, _places, new Locks(code, _places, _origins));
    }

    public CodeBase Code { get; }

    public ChannelReport Report(CreationSite site)
    {
        var (judge, failure) = Solve(site.Syntax, 0);
        if (judge is null)
        {
            SideReport Unknown(Ends side) => Judge.Unknown(failure(side), escapes: true);
            return new ChannelReport(site, Unknown(Ends.Send), Unknown(Ends.Receive), [], null);
        }

        return new ChannelReport(site, judge.Verdict(Ends.Send), judge.Verdict(Ends.Receive), Operations(judge, judge.Findings.Threads),
            ConditionalCode.Near(judge, Code))
        {
            Faults = FaultReport.Of(new Survey(site, judge, Code, _origins)),
        };
    }

    private static List<OperationReport> Operations(Judge judge, ILookup<Touch, Body> threads) =>
    [
        .. (from touch in judge.Effect.Acts.Select(act => act.Touch).Distinct()
            where touch.Operation != Operation.Inspect
            from thread in threads[touch].DefaultIfEmpty(touch.Node.Body)
            select new OperationReport(RoleOf(touch), touch.Member, touch.Node.Location, ThreadOf(thread)))
            .Distinct()
            .OrderBy(operation => operation.Location.SourceTree?.FilePath, StringComparer.Ordinal).ThenBy(operation => operation.Location.SourceSpan.Start),
    ];

    private static ThreadOfControl ThreadOf(Body body) => new(body.Name, body.Location);

    private static OperationRole RoleOf(Touch touch) => touch.Side switch
    {
        Ends.Send => OperationRole.Send,
        Ends.Receive => OperationRole.Receive,
        _ => touch.Operation == Operation.Complete ? OperationRole.Complete : OperationRole.Count,
    };

    /// <summary>Solves a site, or says for each side why it could not.</summary>
    private (Judge? Judge, Func<Ends, Reason> Failure) Solve(SyntaxNode site, int depth)
    {
        var nodes = Code.NodesAround(site).ToList();
        var creations = nodes.FindAll(node => node.Instruction is Create && node.Syntax == site);
        var broken = nodes.Find(node => node.Body.Defect is not null)?.Body;
        if (broken is not null || creations.Count == 0)
        {
            return (null, _ => new Reason(broken is null
                ? "its factory is not called in a way that is followed"
                : $"{broken.Name} {broken.Defect}", site.GetLocation()));
        }

        FlowContext Context(bool isShallow)
        {
            var budget = new Budget(isShallow ? Budget.Full : Budget.Deep, Code.Cancellation);
            return new FlowContext(Code, _origins, carrier => ReceiversOf(carrier, depth + 1), budget) { IsShallow = isShallow };
        }

        var shallow = Context(isShallow: true);
        return (
            Judge.Try(Context(isShallow: false), _places, _guards, creations) ?? Judge.Try(shallow, _places, _guards, creations),
            side => shallow.FirstLeak(side) ?? new Reason("following it takes more steps than the budget allows", site.GetLocation()));
    }

    private Receivers? ReceiversOf(Node carrier, int depth) => carrier.Instruction is not Create { HandsOutMessages: false } || depth > DeepestCarrier ? null :
        _receivers.GetOrAdd((carrier.Syntax, depth), _ =>
        {
            if (Solve(carrier.Syntax, depth).Judge is not { } judge || judge.Findings.Leaks.Any(leak => leak.Ends.HasFlag(Ends.Receive)))
            {
                return null;
            }

            var deliveries = judge.Effect.Acts.Where(act => act.Touch.ReadsMessage).Select(act => act.Touch.Delivery).Distinct().ToList();
            return deliveries.Contains(null) ? null : new Receivers(deliveries!, judge.Verdict(Ends.Receive).Verdict == Verdict.Many);
        });
}
