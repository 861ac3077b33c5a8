namespace Topology.Analyzer.Model;

/// <summary>
/// One step of a body. These are Logan's forms (create, send, receive, call, spawn; a branch is a node with
/// several successors) plus join, lock, load and store. A null operand is a value of no interest.
/// </summary>
internal abstract record Instruction
{
    public Variable? Target { get; init; }

    public virtual IEnumerable<Variable?> Operands => [];
}

internal sealed record Skip : Instruction;

/// <summary>Enters the scope of the locals, which makes new ones.</summary>
internal sealed record Declare(IReadOnlyList<Variable> Locals) : Instruction;

internal sealed record Null : Instruction;

internal sealed record Copy(Variable? Source) : Instruction
{
    /// <summary>The target holds all that the source does, but is another object.</summary>
    public bool IsClone { get; init; }

    public override IEnumerable<Variable?> Operands => [Source];
}

/// <summary>Anything not modelled. The inputs escape, and nothing is known of the result.</summary>
/// <param name="Reason">What happens to the inputs, to follow "it is".</param>
internal sealed record Opaque(IReadOnlyList<Variable?> Inputs, string Reason) : Instruction
{
    /// <summary>The code that gets the inputs may be a framework that calls their public members by reflection.</summary>
    public bool Reflects { get; init; }

    /// <summary>All that happens is that members of the inputs are called, which matters only for objects of the program.</summary>
    public bool OnlyCallsMembers { get; init; }

    /// <summary>The input is a function, and it is called at most once.</summary>
    public bool CallsOnce { get; init; }

    public override IEnumerable<Variable?> Operands => Inputs;
}

internal sealed record Return(Variable Value) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Value];
}

internal sealed record Yield(Variable? Value) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Value];
}

/// <param name="HandsOutMessages">The channel shows its messages to a callback.</param>
internal sealed record Create(bool HandsOutMessages) : Instruction;

[Flags]
internal enum Ends
{
    Send = 1,
    Receive = 2,
    Both = Send | Receive,
}

/// <summary>The same channel, with only the given ends.</summary>
internal sealed record Project(Variable? Channel, Ends Ends) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Channel];
}

internal enum Operation
{
    Send,
    TrySend,
    WaitToSend,
    Receive,
    TryReceive,
    Peek,
    WaitToReceive,
    Complete,
    Count,

    /// <summary>Reads <c>Completion</c> or <c>CanCount</c>, which only the search for faults cares about.</summary>
    Inspect,
}

/// <summary>An operation on a channel. The target is the message received, or the task of an asynchronous operation.</summary>
internal sealed record Operate(Variable? Channel, Operation Operation, string Member, Variable? Message, bool IsAsync) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Channel, Message];
}

/// <summary>A new object, before its constructor is called.</summary>
internal sealed record Allocate(INamedTypeSymbol? Type) : Instruction;

internal abstract record Access(Variable? Object, Field Field) : Instruction;

internal sealed record Load(Variable? Object, Field Field) : Access(Object, Field)
{
    public override IEnumerable<Variable?> Operands => [Object];
}

internal sealed record Store(Variable? Object, Field Field, Variable? Value) : Access(Object, Field)
{
    /// <summary>The value, if it is a constant number, enum member or truth value.</summary>
    public long? Constant { get; init; }

    /// <summary>It is the field's initializer, which runs before anything can see the object.</summary>
    public bool IsInitializer { get; init; }

    public override IEnumerable<Variable?> Operands => [Object, Value];
}

internal sealed record NewCollection : Instruction;

internal sealed record Put(Variable? Collection, Variable? Element) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Collection, Element];
}

/// <summary>Gives any element, which may stay in the collection.</summary>
internal sealed record Take(Variable? Collection) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Collection];
}

/// <param name="Nested">The body of a lambda or local function; other bodies are lowered on demand.</param>
internal sealed record Callee(IMethodSymbol Method, bool IsVirtual, Body? Nested);

/// <summary>An instruction that names a function, to call it or to make a delegate of it.</summary>
internal abstract record Reference(Callee? Callee, Variable? Receiver) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Receiver, .. Callee?.Nested?.Captures ?? []];
}

internal sealed record Function(Callee Callee, Variable? Receiver) : Reference(Callee, Receiver);

/// <summary>Calls the callee or, if there is none, the delegate in <see cref="Reference.Receiver"/>.</summary>
internal sealed record Call(Callee? Callee, Variable? Receiver, IReadOnlyList<Variable?> Arguments) : Reference(Callee, Receiver)
{
    /// <summary>The callee runs on a control path of its own, and the target is its task.</summary>
    public bool Spawns { get; init; }

    /// <summary>The callee may join a task or pass a guard, which matters even if it is handed nothing hot.</summary>
    public bool MayOrder { get; init; }

    /// <summary>For a spawn, a task that must be complete before the callee starts.</summary>
    public Variable? After { get; init; }

    /// <summary>Its task can be cancelled, and so complete, before the one that it comes after.</summary>
    public bool IsCancellable { get; init; }

    /// <summary>For a spawn, the thread that stands for it in place of a task.</summary>
    public Variable? Thread { get; init; }

    public override IEnumerable<Variable?> Operands => [.. base.Operands, .. Arguments, After];
}

/// <summary>A value whose work happens where it is used, and the parts it is made of.</summary>
internal enum Deferred
{
    /// <summary>A task: its result.</summary>
    Task,

    /// <summary>A thread not yet started: its function.</summary>
    Thread,

    /// <summary>The messages of a channel as a sequence: the channel.</summary>
    Messages,

    /// <summary>A lazy sequence: the function that makes each element, then the source.</summary>
    Mapped,

    /// <summary>A lazy sequence: the function that tests each element, then the source.</summary>
    Filtered,

    /// <summary>An iterator not yet enumerated: its function, then the arguments.</summary>
    Iterator,

    /// <summary>The channel, then the message. This and all that follow are events.</summary>
    SendEvent,

    /// <summary>The channel.</summary>
    ReceiveEvent,

    /// <summary>The channel, whose messages a predicate sees.</summary>
    GuardedReceiveEvent,

    /// <summary>The value, which is always ready.</summary>
    Always,

    /// <summary>The events to choose from.</summary>
    Choice,

    /// <summary>The function that makes the event.</summary>
    Guard,

    /// <summary>The event, then the function of its result.</summary>
    Wrap,

    /// <summary>The event, then the asynchronous function of its result.</summary>
    WrapAsync,

    /// <summary>The event, then the function spawned if it is not chosen.</summary>
    WrapAbort,
}

internal sealed record Defer(Deferred Kind, IReadOnlyList<Variable?> Parts) : Instruction
{
    /// <summary>The library member that made it.</summary>
    public string Member { get; init; } = "";

    public override IEnumerable<Variable?> Operands => Parts;
}

/// <summary>Runs a sequence up to its next element, or ends it.</summary>
internal sealed record Advance(Variable? Sequence, bool Disposes) : Instruction
{
    /// <summary>It is awaited, so an async body may return to its caller before it is over.</summary>
    public bool Suspends { get; init; }

    public override IEnumerable<Variable?> Operands => [Sequence];
}

internal sealed record Sync(Variable? Event, bool IsAsync) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Event];
}

/// <summary>What the completion of a task made from other tasks says about them.</summary>
internal enum Combination
{
    /// <summary>All are complete, and all succeeded if it did.</summary>
    All,

    /// <summary>Nothing: some one is complete.</summary>
    Any,

    /// <summary>The task and the task that it returned are complete.</summary>
    Unwrap,

    /// <summary>The task is complete only if this one succeeded: it may have timed out.</summary>
    Impatient,

    /// <summary>The task is complete, but it may have failed unnoticed.</summary>
    Quiet,
}

internal sealed record Combine(Combination Kind, IReadOnlyList<Variable?> Tasks) : Instruction
{
    public override IEnumerable<Variable?> Operands => Tasks;
}

internal enum JoinKind
{
    /// <summary>Waits, and rethrows: the task is complete on both exits, and succeeded on the normal one.</summary>
    Wait,

    /// <summary>As <see cref="Wait"/>, but it can throw while the task still runs.</summary>
    Impatient,

    /// <summary>Waits for a thread as long as it takes, but throws at once if that has yet to be started.</summary>
    Thread,

    /// <summary>The task is complete; whether it succeeded is not known.</summary>
    Completed,

    /// <summary>There is no task: the variable is null.</summary>
    Absent,
}

/// <summary>The target is the task's result.</summary>
internal sealed record Join(Variable? Task, JoinKind Kind) : Instruction
{
    /// <summary>It is an <c>await</c>, where an async body may return to its caller.</summary>
    public bool Suspends { get; init; }

    public override IEnumerable<Variable?> Operands => [Task];
}

/// <summary>The variable was found to be null, so no task is held in a field of it.</summary>
internal sealed record NoObject(Variable? Owner) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Owner];
}

/// <summary>Two tasks were found to be the same.</summary>
internal sealed record Same(Variable? Left, Variable? Right) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Left, Right];
}

internal enum LockKind
{
    Monitor,
    Lock,
    Semaphore,
}

/// <param name="Permits">Null if it is not a constant.</param>
internal sealed record NewSemaphore(int? Permits) : Instruction;

internal sealed record Acquire(Variable? Lock, LockKind Kind) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Lock];
}

internal sealed record Release(Variable? Lock, LockKind Kind) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Lock];
}

/// <summary>What holds on each edge of a branch, as an instruction to put there.</summary>
internal readonly record struct Condition(Instruction? WhenTrue, Instruction? WhenFalse)
{
    public Condition Negated => new(WhenFalse, WhenTrue);
}

/// <summary>
/// An atomic exchange took <paramref name="Expected"/> out of the field. If nothing puts it back, only one
/// control path ever gets here.
/// </summary>
/// <param name="Only">If set, the old value was only seen to differ from this one, so no third value may exist.</param>
internal sealed record Pass(Variable? Object, Field Field, long Expected, long? Only) : Instruction
{
    /// <summary>If not, the value was only read, and the guard holds only if it is replaced under the same lock.</summary>
    public bool IsAtomic { get; init; } = true;

    public override IEnumerable<Variable?> Operands => [Object];
}
