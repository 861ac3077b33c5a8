using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary><c>WhenAll</c>, <c>WhenAny</c> and <c>WaitAll</c> throw at once if a task is null. This shows that none is.</summary>
internal sealed class NullTasks(CodeBase code, Origins origins)
{
    private readonly Dictionary<Node, bool> _known = [];

    /// <summary>False if the node's only exception is for a null task, and it is given none.</summary>
    public bool CanThrow(Node node) => node.Instruction is not Combine { RejectsNull: true } combine
        || combine is { Kind: Combination.Any, Tasks.Count: < 2 }
        || _known.GetOrAdd(node, _ => combine.Tasks.Reach(Sources).Select((task, count) => task is null || count > Budget.TracedVariables)
            .Contains(true));

    /// <summary>The variables that a task, or the tasks of a list, can come from. Null stands for a task that may be null.</summary>
    private IEnumerable<Variable?> Sources(Variable? task) => task switch
    {
        null => [],
        { Owner.Defect: not null } or { IsParameter: true, IsVolatile: true } => [null],
        _ => task.Definitions.SelectMany(node => Sources(node.Instruction)).Concat(task.IsParameter ? origins.Arguments(task) : []),
    };

    private IEnumerable<Variable?> Sources(Instruction definition) => definition switch
    {
        Copy { IsClone: false } or Combine { Kind: Combination.All, RejectsNull: false } => definition.Operands,
        Combine or Operate { IsAsync: true } or Sync { IsAsync: true } or Call { Spawns: true } or Advance { Spawns: true } => [],
        Defer { Kind: Deferred.Task or Deferred.Thread } => [],
        Skip => [],
        Call { Callee: { IsVirtual: false } callee } => ResultOf(callee),
        Call { Callee.Method: var method } when code.Owns(method) && !code.Boundary.IsExtensible(method.ContainingType, method) =>
            code.Hierarchy.Targets(method.ContainingType, method).SelectMany(target => ResultOf(CodeBase.Callee(target, isVirtual: false))),
        Call { Callee: null, Receiver: var function } => ResultsOf(function),
        Advance { Sequence.Original.Definition: Defer { Kind: Deferred.Mapped, Parts: [var function, _] } } => ResultsOf(function),
        Advance { Sequence: { Definition: NewCollection { IsEmpty: true }, Uses.Count: 1 } } => [],
        _ => [null],
    };

    private IEnumerable<Variable?> ResultsOf(Variable? function) => origins.Of(function)
        ?.SelectMany(made => made.Instruction is Function { Callee: { IsVirtual: false } callee } ? ResultOf(callee) : [null]) ?? [null];

    private IEnumerable<Variable?> ResultOf(Callee callee) => callee.Method switch
    {
        { IsAsync: true } => [],
        var method when !code.Owns(method) && method.IsPlatform() && method.ReturnType.IsTask() => [],
        _ => [code.BodyToCall(callee) is { Kind: BodyKind.Plain } body ? body.Result : null],
    };
}
