using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Paths;

/// <summary>The solved flow and paths of one creation site, and the verdicts that follow from them.</summary>
internal sealed class Judge
{
    private readonly FlowContext _context;
    private readonly IReadOnlyList<Node> _creations;
    private readonly Lazy<Judge?> _merged;

    private Judge(FlowContext context, Places places, Guards guards, IReadOnlyList<Node> creations, bool merges)
    {
        (_context, _creations) = (context, creations);
        var solver = new Solver(context, creations, merges);
        var summaries = new Summaries(places, guards, new Budget(Budget.Full, context.Code.Cancellation));
        (Program, EffectOf) = (solver.Solve(), summaries.EffectOf);
        Effect = summaries.Solve(Program);
        (Findings, Heap, Frames) = (summaries.Findings, solver.Heap, [.. summaries.Routines.OfType<Frame>()]);
        _merged = new(() => merges ? null : Try(context with { Budget = context.Budget.Another() }, places, guards, creations, merges: true));
    }

    public Routine Program { get; }

    public Effect Effect { get; }

    /// <summary>The effect of each routine that the program reaches.</summary>
    public Func<Routine, Effect> EffectOf { get; }

    public Findings Findings { get; }

    public Heap Heap { get; }

    /// <summary>Callees first.</summary>
    public IReadOnlyList<Frame> Frames { get; }

    /// <summary>
    /// Following one instance gives up order where a reference is published or sent twice. Merging all instances
    /// keeps order and gives up identity. Both are sound, so the better verdict stands.
    /// </summary>
    public SideReport Verdict(Ends side)
    {
        var own = OwnVerdict(side);
        var sharesReferences = Heap.Slice.Members.Any() || Effect.Acts.Any(act => act.IsDeliveredInTurn && act.Touch.Side == side);
        var worthMerging = own.Verdict == Reports.Verdict.Unknown && !own.Escapes && sharesReferences && (Findings.Open & side) == 0;
        return worthMerging && _merged.Value?.OwnVerdict(side) is { Verdict: not Reports.Verdict.Unknown } merged ? merged : own;
    }

    /// <summary>Null if a budget runs out.</summary>
    public static Judge? Try(FlowContext context, Places places, Guards guards, IReadOnlyList<Node> creations, bool merges = false)
    {
        try
        {
            return new Judge(context, places, guards, creations, merges);
        }
        catch (Exception error) when (error is BudgetExceededException or InsufficientExecutionStackException)
        {
            return null;
        }
    }

    public static SideReport Unknown(Reason reason, bool escapes) =>
        new(Reports.Verdict.Unknown, reason.Text, [new("not known from here on", reason.Location)], escapes);

    /// <summary>The judge whose findings the verdict on the side follows from.</summary>
    public Judge Behind(Ends side) => Verdict(side).Verdict == OwnVerdict(side).Verdict ? this : _merged.Value!;

    public bool IsCertain(Overlap overlap) =>
        overlap.Doubt is null && (!overlap.MayBeApart || (Effect.Creations == 1 && IsOnlyChannelOf(overlap.First) && IsOnlyChannelOf(overlap.Second)));

    private bool IsOnlyChannelOf(Touch touch) => _context.Origins.Of(touch.Channel) is { } origins && origins.TrueForAll(_creations.Contains);

    private SideReport OwnVerdict(Ends side)
    {
        var noun = side == Ends.Send ? "send" : "receive";
        var leak = Findings.Leaks.FirstOrDefault(leak => leak.Ends.HasFlag(side));
        var overlaps = Findings.Overlaps.Where(overlap => overlap.First.Side == side && overlap.Second.Side == side).ToList();
        if (overlaps.Find(IsCertain) is { } many)
        {
            var (first, second) = (many.First, many.Second);
            Evidence[] spawn = many.Spawn is { } node ? [new("their control paths part here", node.Location)] : [];
            return new SideReport(
                Reports.Verdict.Many,
                first.Node == second.Node
                    ? $"{first.Member} in {first.Node.Body.Name} can overlap with itself"
                    : $"{first.Member} in {first.Node.Body.Name} can overlap with {second.Member} in {second.Node.Body.Name}",
                [new($"first {noun}", first.Node.Location), new($"second {noun}", second.Node.Location), .. spawn],
                Escapes: leak is not null);
        }

        var doubt = leak?.Reason ?? overlaps.Select(overlap => overlap.Doubt).FirstOrDefault(reason => reason is not null) ?? overlaps.Select(overlap =>
            new Reason($"it is reached through a field that may hold other channels too; single if the {noun}s that overlap are on different ones",
                overlap.Second.Node.Location)).FirstOrDefault();
        if (doubt is not null)
        {
            return Unknown(doubt, escapes: leak is not null);
        }

        var (verdict, reason) = side switch
        {
            _ when !Effect.Acts.Any(act => act.Touch.Side == side) => (Reports.Verdict.None, $"nothing {noun}s"),
            Ends.Send when Effect.Sends <= 1 => (Reports.Verdict.Once, "each instance is sent to at most once"),
            _ => (Reports.Verdict.Single, $"no two {noun}s can overlap"),
        };
        return new SideReport(verdict, reason, [], Escapes: false);
    }
}
