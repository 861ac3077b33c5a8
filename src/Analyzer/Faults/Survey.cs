using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults;

/// <summary>Where control paths that use the channel start: at its creation, or in a member that reaches it through a field.</summary>
/// <param name="Frame">Null if what runs there is not a plain call.</param>
/// <param name="Rivals">What the other roots do, in no known order with this one.</param>
internal sealed record Root(Frame? Frame, bool Repeats, Set<Touch> Touches, Set<Touch> Rivals);

/// <summary>The questions that the searches for faults put to the solved flow and paths of one creation site.</summary>
internal sealed class Survey(CreationSite site, Judge judge, CodeBase code, Origins origins)
{
    private readonly Dictionary<Step, Set<Touch>> _touches = [];
    private readonly Dictionary<Step, TaskUses> _uses = [];
    private readonly Dictionary<Frame, Set<Touch>> _awaited = [];

    public CreationSite Site => site;

    public Judge Judge => judge;

    public CodeBase Code => code;

    public Routes Routes { get; } = new(new Budget(Budget.Full, code.Cancellation));

    public Source Source { get; } = new(code);

    public Set<Touch> Touches { get; } = TouchesOf(judge.Effect);

    public bool Escapes => judge.Findings.Leaks.Count > 0 || HasInjectedUser;

    /// <summary>A public method that could reach the channel has no caller in sight, but a container may hand its object to a framework.</summary>
    public bool HasInjectedUser { get; } = judge.Heap.Slice.Members.Except(judge.Frames.Select(frame => frame.Body)).Any(unused =>
        unused.Method is { DeclaredAccessibility: Accessibility.Public, IsStatic: false, MethodKind: MethodKind.Ordinary }
        && code.Hierarchy.MentionsOf(unused.Method.ContainingType).Exists(mention => mention.Parent is Microsoft.CodeAnalysis.CSharp.Syntax.TypeArgumentListSyntax));

    /// <summary>The frames that can touch the channel, in full <see cref="Detail"/>.</summary>
    public IReadOnlyList<Frame> Frames => field ??= Restore();

    /// <summary>The steps that have work, each with its frame.</summary>
    public IEnumerable<(Frame Frame, Step Step)> Steps =>
        Frames.SelectMany(frame => frame.Steps.Where(step => step.Work is not null).Select(step => (frame, step)));

    public IReadOnlyList<Root> Roots => field ??= FindRoots();

    // The flow takes every branch of a factory for every caller.
    private bool IsChosenByArguments => judge.Frames.SelectMany(frame => frame.Seeders).Any(factory =>
        factory is { Key.Seed.Node: { Instruction: Create } creation, Body: { IsConstructor: false, Parameters.Count: > 0 } } && Repetition.IsConditional(creation.Syntax, factory.Body.Syntax));

    /// <summary>The operations that the step itself starts.</summary>
    public static IEnumerable<Touch> Direct(Step step) => Own(step).OfType<Touch>();

    /// <summary>The frames that the step itself calls or spawns.</summary>
    public static IEnumerable<Frame> Entered(Step step) => Own(step).OfType<Enter>().Select(enter => enter.Routine).OfType<Frame>();

    /// <summary>The survey of the solution that orders the side best.</summary>
    public Survey Ordering(Ends side) => judge.Behind(side) is var best && best == judge ? this : new Survey(site, best, code, origins);

    /// <summary>All that the step, or anything that it calls or starts, can do.</summary>
    public Set<Touch> TouchesOf(Step step) => step.Work is null ? [] : _touches.GetOrAdd(step, _ => TouchesOf(step.Work));

    public Set<Touch> TouchesOf(Work work) => new[] { work }.Reach(part => part.Parts, ByReference<Work>.Comparer)
        .SelectMany(part => part switch { Touch touch => [touch], Enter enter => TouchesOf(judge.EffectOf(enter.Routine)), _ => Set<Touch>.Empty })
        .ToSet();

    public bool Does(Step step, Operation operation) => TouchesOf(step).Any(touch => touch.Operation == operation);

    /// <summary>Where the step's work is waited for: at the step itself, unless that makes a task.</summary>
    public TaskUses UsesOf(Step step) => _uses.GetOrAdd(step, _ =>
    {
        var makesTask = Entered(step).Any(frame => frame.Body.Kind == BodyKind.Async || frame.Body.Method.ReturnType.IsTask());
        return step.Node switch
        {
            { Instruction: Call { Spawns: true }, Next: not [{ Instruction: Combine { Kind: Combination.Unwrap } }] } when makesTask => TaskUses.None,
            { Instruction: Call { Thread: { } thread } } => TaskUses.Of(thread.Original, code, step.Node),
            { Instruction: Call { Spawns: true } or Operate { IsAsync: true } or Operate { Operation: Operation.Inspect } or Sync { IsAsync: true } } =>
                TaskUses.Of(step.Node.Instruction.Target, code),
            _ when makesTask => TaskUses.Of(step.Node.Instruction.Target, code),
            _ => new TaskUses([step.Node], IsWatched: false),
        };
    });

    /// <summary>The steps at which a frame waits for the work of one of its own.</summary>
    public List<Step> WaitsFor(Step step) => UsesOf(step).Waits switch
    {
        [var only] when only == step.Node => [step],
        var waits => [.. Routes.After([step], Routes.All).Where(later => waits.Contains(later.Node))],
    };

    /// <summary>The operations of the step that its own frame waits for.</summary>
    public Set<Touch> Awaited(Step step) => step.Work is not null && UsesOf(step).Waits.Any(wait => wait.Body == step.Node.Body)
        ? Direct(step).Concat(Entered(step).SelectMany(Awaited)).ToSet()
        : [];

    /// <summary>Whether the operation that the step starts was given a token that can end it.</summary>
    public bool IsCancellable(Step step) => Source.MayPassToken(step.Node.Syntax)
        || (step.Node.Instruction is Advance advance && step.Locals[advance.Sequence].OfType<DeferredValue>().Any(sequence => sequence.Origin is { } made && Source.MayPassToken(made.Syntax)))
        || (step.Node.Instruction is Advance { Sequence: { } source } && Definitions(source).Any(node => Source.MayPassToken(node.Syntax)));

    /// <summary>Whether a test, at the operation or in a factory, may keep it for the channels of another site.</summary>
    public bool MayBeMeantForAnother(Touch touch) => IsChosenByArguments
        || (origins.Of(touch.Channel)?.Exists(node => node.Syntax != site.Syntax) is true && Repetition.IsConditional(touch.Node.Syntax, touch.Node.Body.Syntax));

    /// <summary>Whether the step is a receive in a loop that, exceptions apart, ends only when the channel is completed.</summary>
    public bool LoopsUntilCompletion(Step step)
    {
        if (!Routes.Repeats(step, Routes.Normal) || IsCancellable(step))
        {
            return false;
        }

        // The first branch after a receive that answers whether there is more is the test of that answer.
        var test = step.Node.Instruction is Operate { Operation: Operation.Receive } ? null : Routes.After([step], Routes.Normal).Prepend(step).FirstOrDefault(later => later.Next.Count > 1);
        var loop = Routes.LoopOf(step, Routes.Normal);
        return !loop.Any(Routes.EndsProcess) && loop.All(member => member.Node == test?.Node || Routes.Normal(member).All(next => loop.Contains(next) || !Routes.CanReturn(next)));
    }

    private static IEnumerable<Node> Definitions(Variable variable) =>
        variable.Definitions.Reach(node => node.Instruction is Copy { Source: { } source } ? source.Definitions : []);

    private static Set<Touch> TouchesOf(Effect effect) => effect.Acts.Select(act => act.Touch).ToSet();

    private static IEnumerable<Work> Own(Step step) => step.Work is null ? [] :
        new[] { step.Work }.Reach(work => work is Background or Deliver or Settle { Inner: Spawn, Awaits: false } ? [] : work.Parts, ByReference<Work>.Comparer);

    private Set<Touch> Awaited(Frame frame) => _awaited.Settle(frame, whileWorking: [], () => frame.Steps.SelectMany(Awaited).ToSet());

    private List<Frame> Restore()
    {
        var frames = judge.Frames.Where(frame => !judge.EffectOf(frame).Acts.IsEmpty).ToList();
        frames.ForEach(frame => Detail.Restore(frame, Routes.Budget));
        return frames;
    }

    private List<Root> FindRoots()
    {
        static IEnumerable<Work> Outside(Work work) => work switch { Enter { Routine: Junction junction } => junction.Works, Background => [], _ => work.Parts };

        var works = judge.Program.Works.Reach(Outside, ByReference<Work>.Comparer).ToList();
        var seeded = works.OfType<Enter>().Select(enter => enter.Routine).OfType<Frame>().Intersect(Frames).ToList();
        var backgrounds = works.OfType<Background>().Select(work => (Work: work, Touches: TouchesOf(work))).ToList();
        var forward = seeded.SelectMany(frame => TouchesOf(judge.EffectOf(frame))).ToList();
        Set<Touch> Others(Background? own) => backgrounds.Where(other => !ReferenceEquals(other.Work, own)).SelectMany(other => other.Touches).ToSet();
        static Frame? FrameOf(Work work) => work switch { Enter enter => enter.Routine as Frame, Sequence sequence => FrameOf(sequence.Steps[0]), _ => null };

        // Seeded frames follow different instances, so they are no rivals of each other.
        return
        [
            .. seeded.Except(seeded.SelectMany(frame => frame.Seeders)).Select(frame => new Root(frame, Repeats: false, TouchesOf(judge.EffectOf(frame)), Others(null))),
            .. backgrounds.Select(root => new Root(FrameOf(root.Work.Inner), root.Work.Repeats, root.Touches, Others(root.Work).Union(forward.ToSet()))),
        ];
    }
}
