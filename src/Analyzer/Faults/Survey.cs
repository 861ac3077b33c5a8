using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults;

/// <summary>The questions that the searches for faults put to the solved flow and paths of one creation site.</summary>
internal sealed class Survey(CreationSite site, ChannelAnalysis analysis, CodeBase code, Origins origins)
{
    private readonly Dictionary<Step, Set<ChannelOperation>> _touches = [];
    private readonly Dictionary<Step, TaskUses> _uses = [];
    private readonly Dictionary<Frame, Set<ChannelOperation>> _awaited = [];
    private bool? _hasInjectedUser;

    public CreationSite Site => site;

    public ChannelAnalysis Analysis => analysis;

    public CodeBase Code => code;

    public Routes Routes { get; } = new(new Budget(Budget.Full, code.Cancellation));

    public Source Source { get; } = new(code);

    public Set<ChannelOperation> Operations { get; } = analysis.Effect.Operations;

    /// <summary>The frames that can touch the channel, in full <see cref="Detail"/>.</summary>
    public IReadOnlyList<Frame> Frames => field ??= Restore();

    /// <summary>The steps that have work, each with its frame.</summary>
    public IEnumerable<(Frame Frame, Step Step)> Steps =>
        Frames.SelectMany(frame => frame.Steps.Where(step => step.Work is not null).Select(step => (frame, step)));

    public IReadOnlyList<Root> Roots => field ??= Root.FindAll(this);

    /// <summary>A method that could reach the channel has no caller in sight, but a container may hand its object to a framework.</summary>
    private bool HasInjectedUser =>
        _hasInjectedUser ??= analysis.Heap.Slice.Members.Except(analysis.Frames.Select(frame => frame.Body)).Any(MayBeInjected);

    // The flow takes every branch of a factory for every caller.
    private bool IsChosenByArguments => analysis.Frames.SelectMany(frame => frame.Seeders).Any(factory =>
        factory is { Key.Seed.Node: { Instruction: Create } creation, Body: { IsConstructor: false, Parameters.Count: > 0 } }
        && Repetition.IsConditional(creation.Syntax, factory.Body.Syntax));

    /// <summary>The operations that the step itself starts.</summary>
    public static IEnumerable<ChannelOperation> Direct(Step step) => Own(step).OfType<ChannelOperation>();

    /// <summary>The frames that the step itself calls or spawns.</summary>
    public static IEnumerable<Frame> Entered(Step step) => Own(step).OfType<Enter>().Select(enter => enter.Routine).OfType<Frame>();

    /// <summary>Whether code out of sight may use one of these ends.</summary>
    public bool Escapes(Ends ends) => analysis.Overlaps.Leaks.Any(leak => (leak.Ends & ends) != 0) || HasInjectedUser;

    /// <summary>The survey of the solution that orders the side best.</summary>
    public Survey Ordering(Ends side) => analysis.Behind(side) is var best && best == analysis ? this : new Survey(site, best, code, origins);

    /// <summary>All that the step, or anything that it calls or starts, can do.</summary>
    public Set<ChannelOperation> OperationsOf(Step step) => step.Work is null ? [] : _touches.GetOrAdd(step, _ => OperationsOf(step.Work));

    public Set<ChannelOperation> OperationsOf(Work work) => new[] { work }.Reach(part => part.Parts, ByReference<Work>.Comparer)
        .SelectMany(part => part switch
        {
            ChannelOperation touch => [touch],
            Enter enter => analysis.EffectOf(enter.Routine).Operations,
            _ => Set<ChannelOperation>.Empty,
        })
        .ToSet();

    public bool Uses(Step step, Ends side) => OperationsOf(step).Any(touch => touch.Side == side);

    /// <summary>Where the step's work is waited for: at the step itself, unless that makes a task.</summary>
    public TaskUses UsesOf(Step step) => _uses.GetOrAdd(step, _ =>
    {
        var node = step.Node;
        var makesTask = Entered(step).Any(frame => frame.Body.Kind == BodyKind.Async || frame.Body.Method.ReturnType.IsTask());
        return node.Instruction switch
        {
            Call { Spawns: true } when makesTask && node.Unwrapping is null => TaskUses.None,
            Call { Thread: { } thread } => TaskUses.Of(thread.Original, code, node),
            Call { Spawns: true } or Operate { IsAsync: true } or Operate { Operation: Operation.Inspect } or Sync { IsAsync: true } =>
                TaskUses.Of(node.Instruction.Target, code),
            _ => makesTask ? TaskUses.Of(node.Instruction.Target, code) : new TaskUses([node], IsWatched: false),
        };
    });

    /// <summary>The steps at which a frame waits for the work of one of its own.</summary>
    public List<Step> WaitsFor(Step step) => UsesOf(step).Waits switch
    {
        [var only] when only == step.Node => [step],
        var waits => [.. Routes.After([step], Routes.All).Where(later => waits.Contains(later.Node))],
    };

    /// <summary>The operations of the step that its own frame waits for.</summary>
    public Set<ChannelOperation> Awaited(Step step) => step.Work is not null && UsesOf(step).Waits.Any(wait => wait.Body == step.Node.Body)
        ? Direct(step).Concat(Entered(step).SelectMany(Awaited)).ToSet()
        : [];

    public bool Awaits(Step step, Ends side) => Awaited(step).Any(touch => touch.Side == side);

    /// <summary>Whether the operation that the step starts was given a token that can end it.</summary>
    public bool IsCancellable(Step step) => MakersOfSequence(step).Prepend(step.Node).Any(node => Source.MayPassToken(node.Syntax));

    /// <summary>Whether a test, at the operation or in a factory, may keep it for the channels of another site.</summary>
    public bool MayBeMeantForAnother(ChannelOperation touch) => IsChosenByArguments
        || (origins.Of(touch.Channel)?.Exists(node => node.Syntax != site.Syntax) is true
            && Repetition.IsConditional(touch.Node.Syntax, touch.Node.Body.Syntax));

    /// <summary>Whether the step is a receive in a loop that, exceptions apart, ends only when the channel is completed.</summary>
    public bool LoopsUntilCompletion(Step step)
    {
        if (!Routes.Repeats(step, Routes.Normal) || IsCancellable(step))
        {
            return false;
        }

        // The first branch after a receive that answers whether there is more is the test of that answer.
        var answers = step.Node.Instruction is not Operate { Operation: Operation.Receive };
        var test = answers ? Routes.From([step], Routes.Normal).FirstOrDefault(later => later.Next.Length > 1) : null;
        var loop = Routes.LoopOf(step, Routes.Normal);
        bool LeavesLoop(Step member) => Routes.Normal(member).Any(next => !loop.Contains(next) && Routes.CanReturn(next));
        return !loop.Any(Routes.EndsProcess) && !loop.Any(member => member.Node != test?.Node && LeavesLoop(member));
    }

    /// <summary>The nodes that made the sequence which the step advances, if it does.</summary>
    private static IEnumerable<Node> MakersOfSequence(Step step) => step.Node.Instruction is Advance { Sequence: { } sequence }
        ? step.Locals[sequence].OfType<DeferredValue>().Select(value => value.Origin).OfType<Node>()
            .Concat(sequence.Definitions.Reach(node => node.Instruction is Copy { Source: { } source } ? source.Definitions : []))
        : [];

    private static IEnumerable<Work> Own(Step step)
    {
        static bool IsDetached(Work work) => work is Background or Deliver or Settle { Inner: Spawn, Awaits: false };
        return step.Work is null ? [] : new[] { step.Work }.Reach(work => IsDetached(work) ? [] : work.Parts, ByReference<Work>.Comparer);
    }

    private bool MayBeInjected(Body member) =>
        member.Method is { DeclaredAccessibility: Accessibility.Public, IsStatic: false, MethodKind: MethodKind.Ordinary }
        && code.Hierarchy.MentionsOf(member.Method.ContainingType).Exists(mention => mention.Parent is TypeArgumentListSyntax);

    private Set<ChannelOperation> Awaited(Frame frame) => _awaited.Settle(frame, whileWorking: [], () => frame.Steps.SelectMany(Awaited).ToSet());

    private List<Frame> Restore()
    {
        var frames = analysis.Frames.Where(frame => !analysis.EffectOf(frame).Uses.IsEmpty).ToList();
        frames.ForEach(frame => Detail.Restore(frame, Routes.Budget));
        return frames;
    }
}
