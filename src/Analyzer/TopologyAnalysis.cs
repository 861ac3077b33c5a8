using Microsoft.CodeAnalysis.Diagnostics;
using Topology.Analyzer.Faults;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer;

/// <summary>The analysis of one compilation. Lazy, and safe to use from several threads.</summary>
internal sealed class TopologyAnalysis
{
    /// <summary>The <c>.editorconfig</c> option that declares a library's <c>internals</c>, or <c>all</c> of it, closed.</summary>
    public const string ClosedOption = "topology_closed";

    /// <summary>How many channels deep a channel is followed when it is sent over one that is itself sent.</summary>
    private const int DeepestCarrier = 3;

    private readonly object _gate = new();
    private readonly Dictionary<Closure, Sites> _sites = [];
    private readonly Dictionary<SyntaxTree, IReadOnlyList<ChannelReport>> _reports = [];

    public TopologyAnalysis(Compilation compilation, AnalyzerConfigOptionsProvider? options = null) =>
        (Compilation, Options, Names) = (compilation, options, new NameIndex(compilation));

    public Compilation Compilation { get; }

    public AnalyzerConfigOptionsProvider? Options { get; }

    public NameIndex Names { get; }

    /// <summary>False when the compilation surely creates no channel. Nothing is bound to tell.</summary>
    public bool MayCreateChannels => Compilation.SyntaxTrees.Any(tree => CreationSites.Candidates(tree, Names).Any());

    public IReadOnlyList<ChannelReport> Analyze(CancellationToken cancellation) => [.. Compilation.SyntaxTrees.SelectMany(tree => Analyze(tree, cancellation))];

    /// <summary>Reports on the channels that one file creates, in source order.</summary>
    public IReadOnlyList<ChannelReport> Analyze(SyntaxTree tree, CancellationToken cancellation)
    {
        var candidates = CreationSites.Candidates(tree, Names).ToList();
        if (candidates.Count == 0)
        {
            return [];
        }

        lock (_gate)
        {
            var sites = _sites.GetOrAdd(ClosureOf(tree), closure => new Sites(new CodeBase(Compilation, Names, closure)));
            sites.Code.Cancellation = cancellation;
            try
            {
                return _reports.GetOrAdd(tree, _ =>
                    [.. candidates.Select(name => CreationSites.Confirm(name, sites.Code.Model(tree), cancellation)).OfType<CreationSite>().Select(sites.Report)]);
            }
            catch (OperationCanceledException)
            {
                // A search that was cut short leaves its caches half filled.
                _sites.Clear();
                throw;
            }
        }
    }

    private Closure ClosureOf(SyntaxTree tree) => Options is not null && Options.GetOptions(tree).TryGetValue(ClosedOption, out var value)
        ? value.Trim().ToLowerInvariant() switch { "internals" => Closure.Internals, "all" => Closure.All, _ => Closure.None }
        : Closure.None;

    private sealed class Sites
    {
        private readonly Origins _origins;
        private readonly Places _places;
        private readonly Guards _guards;
        private readonly Dictionary<(SyntaxNode, int Depth), Receivers?> _receivers = [];

        public Sites(CodeBase code)
        {
            (Code, _origins, _places) = (code, new Origins(code), new Places(code));
            _guards = new Guards(code, _places, _origins);
        }

        public CodeBase Code { get; }

        public ChannelReport Report(CreationSite site)
        {
            var context = NewContext(0);
            var (judge, failure) = Solve(site.Syntax, context);
            if (judge is null)
            {
                SideReport Unknown(Ends side) => Judge.Unknown(context.FirstLeak(side) ?? new Reason(failure, site.Location), escapes: true);
                return new ChannelReport(site, Unknown(Ends.Send), Unknown(Ends.Receive), [], null);
            }

            return new ChannelReport(site, judge.Verdict(Ends.Send), judge.Verdict(Ends.Receive), Operations(judge), ConditionalCode.Near(judge, Code))
            {
                Faults = FaultReport.Of(new Survey(site, judge, Code, _origins)),
            };
        }

        private static List<OperationReport> Operations(Judge judge) =>
        [
            .. (from threads in new[] { judge.Findings.Threads }
                from touch in judge.Effect.Acts.Select(act => act.Touch).Distinct()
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

        private FlowContext NewContext(int depth) => new(Code, _origins, carrier => ReceiversOf(carrier, depth + 1), new Budget(Code.Cancellation));

        private (Judge? Judge, string Failure) Solve(SyntaxNode site, FlowContext context)
        {
            var nodes = Code.NodesAround(site).ToList();
            var creations = nodes.FindAll(node => node.Instruction is Create && node.Syntax == site);
            if ((nodes.Find(node => node.Body.Defect is not null)?.Body) is { } broken)
            {
                return (null, $"{broken.Name} {broken.Defect}");
            }

            if (creations.Count == 0)
            {
                return (null, "its factory is not called in a way that is followed");
            }

            try
            {
                return (new Judge(context, _places, _guards, creations), "");
            }
            catch (Exception error) when (error is BudgetExceededException or InsufficientExecutionStackException)
            {
                return (null, "following it takes more steps than the budget allows");
            }
        }

        private Receivers? ReceiversOf(Node carrier, int depth) => carrier.Instruction is not Create { HandsOutMessages: false } || depth > DeepestCarrier ? null :
            _receivers.GetOrAdd((carrier.Syntax, depth), _ =>
            {
                if (Solve(carrier.Syntax, NewContext(depth)).Judge is not { } judge || judge.Findings.Leaks.Any(leak => leak.Ends.HasFlag(Ends.Receive)))
                {
                    return null;
                }

                var deliveries = judge.Effect.Acts.Where(act => act.Touch.ReadsMessage).Select(act => act.Touch.Delivery).Distinct().ToList();
                return deliveries.Contains(null) ? null : new Receivers(deliveries!, judge.Verdict(Ends.Receive).Verdict == Verdict.Many);
            });
    }
}
