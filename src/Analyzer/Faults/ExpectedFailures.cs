using Topology.Analyzer.Index;
using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Tells the exceptions that a program must expect from those that the model allows almost everywhere: a <c>throw</c>, a
/// cancellation, a timeout, parsing, input and output, and code that the caller supplies. They are followed out of the
/// program's own methods, past the handlers there.
/// </summary>
internal sealed class ExpectedFailures(CodeBase code, ValueSources sources, Tokens tokens)
{
    /// <summary>How many calls deep a failure is looked for.</summary>
    private const int DeepestCall = 4;

    /// <summary>How many versions of a virtual method are looked at.</summary>
    private const int MostTargets = 4;

    private readonly Dictionary<(Body, int), IReadOnlyList<Failure>> _bodies = [];

    /// <summary>What can make the node throw. A remote failure counts only under a clause that catches all exceptions.</summary>
    /// <param name="usage">A delegate that is one of this channel's messages can fail only as what is sent on it can.</param>
    public IEnumerable<Failure> At(Node node, ChannelUsage usage)
    {
        var isGuarded = NodeFacts.CatchesAround(node).Any(clause => clause.CatchesAnyFailure);
        IEnumerable<Failure> Refined(Failure failure) => failure.Delegate is ({ } call, { } source) && !usage.Escapes(Ends.Send)
            && usage.Operations.Any(operation => operation.Node == source)
                ? usage.Operations.Where(operation => operation.SendsMessage)
                    .SelectMany(send => OfDelegate((send.Node.Instruction as Operate)?.Message, call, depth: 0))
                : [failure];
        return At(node, depth: 0).SelectMany(Refined).Where(failure => isGuarded || !failure.IsRemote).OrderBy(failure => failure.IsRemote);
    }

    private static Failure Of(string what, Node node, ExceptionType? type = null) =>
        new(NamedLocation.Of(what, node), type ?? ExceptionType.Unknown);

    private static bool IsLazySequence(ITypeSymbol? type) =>
        type.Is("System.Collections.Generic.IEnumerable") || type.Is("System.Collections.Generic.IAsyncEnumerable");

    private bool ReportsBug(Node thrown, Set<string> typeAndBases, int depth) =>
        FallibleMembers.ReportsMisuse(typeAndBases, depth) || code.Facts.IsUnmatchedCase(thrown);

    private IEnumerable<Failure> At(Node node, int depth) => node.OnThrow is null ? [] : node.Instruction switch
    {
        Opaque when code.Facts.ThrownBy(node) is { } names =>
            [Of("a throw", node, ExceptionType.Of(names)) with { IsRemote = ReportsBug(node, names, depth) }],
        Opaque => OfUnresolved(node, isAwaited: false),
        Join { Task: { } task } => OfTask(task, depth),
        Advance { Disposes: false, Sequence: { } sequence } => OfToken(node).Concat(OfSequence(sequence, node, depth)),

        // Such a call fails where its task is awaited, or its sequence enumerated.
        Call { Callee.Method.ReturnType: var type } when type.IsTask() || IsLazySequence(type) => [],
        Call { Spawns: false } or Operate { IsAsync: false } => OfWork(node, depth),
        _ => [],
    };

    private IEnumerable<Failure> OfTask(Variable task, int depth) => task.Definitions
        .Reach(node => PartsOfTask(node).SelectMany(part => part?.Definitions ?? []))
        .SelectMany(node => node.Instruction is Opaque ? OfUnresolved(node, isAwaited: true) : OfWork(node, depth));

    /// <summary>The values whose failure becomes that of the task, or of the collection of tasks, that the node makes.</summary>
    private IEnumerable<Variable?> PartsOfTask(Node node) => node.Instruction switch
    {
        Copy or Advance or Take or Defer { Kind: Deferred.Mapped } => node.Instruction.Operands,
        Combine { Kind: Combination.All or Combination.Unwrap or Combination.Impatient } => node.Instruction.Operands,
        Opaque when code.Facts.UnresolvedCallAt(node) is { IsAdapter: true } => node.Instruction.Operands,
        Opaque => node.Instruction.Operands.Where(part => part?.Definition is not (Call or Function)),
        NewCollection { Target: { } collection } => collection.Uses.Reach(use => (use.Instruction as Copy)?.Target?.Uses ?? [])
            .Select(use => (use.Instruction as Put)?.Element),
        Load { Field: var field } when ((field.Symbol as IFieldSymbol)?.Type ?? (field.Symbol as IPropertySymbol)?.Type) is var type
            && (type is null || type.IsTask() || type.IsTaskList()) => code.References.StoredValues(field),
        Call { Spawns: true } spawn => [spawn.Receiver],
        _ => [],
    };

    private IEnumerable<Failure> OfSequence(Variable sequence, Node enumeration, int depth) => sources.Of(sequence)
        .Reach(origin => origin.Maker?.Instruction is Defer { Kind: Deferred.Mapped or Deferred.Filtered } view
            ? view.Parts.OfType<Variable>().SelectMany(sources.Of)
            : [])
        .SelectMany(origin => origin.Maker switch
        {
            null => IsLazySequence(origin.Type) ? [Of("the caller's sequence", enumeration)] : [],
            { Instruction: Call { Callee.Method.ReturnType: var type } } maker => IsLazySequence(type) ? OfWork(maker, depth) : [],
            { Instruction: Function or Defer { Kind: Deferred.Messages } } maker => OfWork(maker, depth),
            { Instruction: Call } maker when enumeration.Instruction is Advance { Suspends: true } => OfWork(maker, depth),
            _ => [],
        });

    /// <summary>The failures of the work that the node starts, wherever they surface.</summary>
    private IEnumerable<Failure> OfWork(Node node, int depth) => node.Instruction switch
    {
        Call { Spawns: true } => [],
        Reference { Callee: { } callee } => OfCall(callee, node, depth),
        Call { Receiver: { } function } => OfDelegate(function, node, depth),
        Combine { Kind: Combination.Impatient } =>
            code.Facts.ArgumentsOf(node).HasTimeout ? OfToken(node).Prepend(Of("WaitAsync", node, ExceptionType.Timeout)) : OfToken(node),
        Operate or Skip or Defer { Kind: Deferred.Messages } => OfToken(node),
        _ => [],
    };

    private IEnumerable<Failure> OfDelegate(Variable? function, Node call, int depth) => sources.Of(function).SelectMany(origin =>
        origin.Maker?.Instruction switch
        {
            Function known => OfCall(known.Callee!, call, depth),
            Null => [],
            _ => [Of("a delegate", call) with { Delegate = (call, Unawaited(origin.Maker)) }],
        });

    private static Node? Unawaited(Node? maker) => maker?.Instruction is Join { Task.Original.Definitions: [var task] } ? task : maker;

    private static Failure CancellationAt(Node node) => Of("a cancellation", node, ExceptionType.Cancellation);

    private IEnumerable<Failure> OfToken(Node node) => tokens.CanCancel(node) ? [CancellationAt(node)] : [];

    private IEnumerable<Failure> OfUnresolved(Node node, bool isAwaited) => code.Facts.UnresolvedCallAt(node) switch
    {
        null or { IsAdapter: true } => [],
        var call when FallibleMembers.IsRoutine(call.Name) => call.IsAwaited ? OfToken(node) : [],
        var call when call.IsAwaited || (isAwaited && call.Name.EndsWith("Async", StringComparison.Ordinal)) => [Of(call.Name, node)],
        var call => [Of(call.Name, node) with { IsRemote = true }],
    };

    private IEnumerable<Failure> OfCall(Callee callee, Node call, int depth)
    {
        var method = callee.Method;
        if (callee.Nested is null && !code.Owns(method))
        {
            return method.Name == nameof(CancellationToken.ThrowIfCancellationRequested)
                ? tokens.Of(((Reference)call.Instruction).Receiver) == Cancellation.Never ? [] : [CancellationAt(call)]
                : FallibleMembers.RiskOf(method) switch
                {
                    FailureRisk.Expected => [Of(method.Describe(), call)],
                    FailureRisk.Remote => [Of(method.Describe(), call) with { IsRemote = true }],
                    _ => method.ReturnType.IsTask() ? OfToken(call) : [],
                };
        }

        var targets = callee.IsVirtual ? code.Hierarchy.Targets(method.ContainingType, method) : null;
        var isSupplied = targets is not null && method is { IsAbstract: true, MethodKind: MethodKind.Ordinary }
            && !FallibleMembers.IsRoutine(method.Name)
            && (targets.Count == 0 || (method.ReturnType.IsTask() && code.Boundary.IsExtensible(method.ContainingType, method)));
        if (isSupplied || depth == DeepestCall)
        {
            return isSupplied ? [Of(method.Describe(), call)] : [];
        }

        // A lambda or local function is part of the method that it is written in, so it is no call deeper.
        var isPart = callee.Nested is not null && call.Instruction is Function && callee.Nested.Parent == call.Body;
        var bodies = targets?.Take(MostTargets).Select(code.BodyToCall) ?? [code.BodyToCall(callee)];
        return bodies.OfType<Body>().SelectMany(body => Leaving(body, isPart ? depth : depth + 1));
    }

    /// <summary>The failures that get out of the body, one of each type.</summary>
    private IReadOnlyList<Failure> Leaving(Body body, int depth) => _bodies.Once((body, depth), whileWorking: [], () =>
    {
        code.Cancellation.ThrowIfCancellationRequested();
        var normal = new[] { body.Entry }.Reach(node => node.Next.Where(next => !next.IsHandler && code.Facts.CatchesAt(next) is null))
            .ToList();
        var (resumed, leaving) = (new HashSet<Node>(normal), new Dictionary<(Node, ExceptionType), ExceptionType?>());
        IEnumerable<(Node Node, ExceptionType Type)> Unwind((Node Node, ExceptionType Type) at) => resumed.Contains(at.Node)
            ? []
            : at.Type.Route(at.Node, code.Facts).Select(next => (next, at.Type.After(at.Node, code.Facts)));
        ExceptionType? Leaves(Node handler, ExceptionType type) =>
            leaving.GetOrAdd((handler, type), _ => new[] { (Node: handler, Type: type) }.Reach(Unwind)
                .FirstOrDefault(at => at.Node == body.Throw).Type);

        var thrown =
            from node in normal
            where node.OnThrow is { } handler
                && (Leaves(handler, ExceptionType.Unforeseen) ?? Leaves(handler, ExceptionType.Cancellation)) is not null
            from failure in At(node, depth)
            let type = Leaves(node.OnThrow!, failure.Type)
            where type is not null
            select failure with { Type = type };
        var returned = body.Method.ReturnType.IsTask() && body.Kind == BodyKind.Plain ? OfTask(body.Result, depth)
            : IsLazySequence(body.Method.ReturnType) && body.Kind == BodyKind.Plain ? OfSequence(body.Result, body.Exit, depth)
            : [];
        return UpToFirstUnknown(thrown.Concat(returned));
    });

    /// <summary>Looking further means lowering more bodies, and a failure of an unknown type gets as far as most others.</summary>
    private static List<Failure> UpToFirstUnknown(IEnumerable<Failure> failures)
    {
        var found = new List<Failure>();
        bool IsNew(Failure failure) => !found.Exists(known => known.Type == failure.Type && known.IsRemote == failure.IsRemote);
        foreach (var failure in failures.Where(IsNew))
        {
            found.Add(failure);
            if (failure is { IsRemote: false, Type.Names.IsEmpty: true })
            {
                break;
            }
        }

        return found;
    }
}
