using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Shows that a channel was created by a method of <c>this</c>, although it has since been in a collection or a field that changes.
/// An instance has one creator, so that object's lock covers it and a loop that its constructor starts is the only one.
/// <para>
/// A value is an object's <i>own</i> if the object's methods made it, and only they put anything in it. That holds if every way
/// back from the value ends at a creation, and passes only through locals, fields of <c>this</c> and own collections.
/// </para>
/// </summary>
internal sealed class Creators(CodeBase code, AccessPaths names, Origins origins)
{
    private readonly Dictionary<Variable, bool> _known = [];

    /// <summary>The <c>this</c> that created the channel in a local; null if that is not known.</summary>
    public Variable? Of(AccessPath channel) =>
        channel is { Parent: null, Step: Variable { IsParameter: false } variable } && variable.Owner.Unit[0] is { This: { } self } member
        && _known.GetOrAdd(variable, _ => !member.Method.ContainingType.IsValueType && IsOwn(variable))
            ? self
            : null;

    private static bool IsThis(Variable? variable) => variable is not null && variable.Original == variable.Owner.Unit[0].This;

    private bool IsOwn(Variable start) => new Variable?[] { start }.Reach(variable => variable?.Definitions.SelectMany(Sources) ?? [])
        .Select((variable, count) => variable is { IsParameter: false, Owner.Defect: null } && count < Budget.TracedVariables)
        .All(isOwn => isOwn);

    /// <summary>The variables that must hold own values for the node to give one. Null stands for a value from elsewhere.</summary>
    private IEnumerable<Variable?> Sources(Node definition) => definition.Instruction switch
    {
        Create or Null => [],
        Copy or Project or Take or Advance => definition.Instruction.Operands,
        NewCollection { Target: var collection } => origins.Destinations.AccessesOf(collection)
            ?.Select(access => access.Instruction).OfType<Put>().Where(put => put.MayBeChannel).SelectMany(put => put.Operands) ?? [null],
        Load { Field: { IsStatic: false, Symbol.ContainingType: { } type } field } load
            when IsThis(load.Object) && code.Boundary.SeesAllStores(field) && !names.CanBeCopied(type) =>
            code.References.Stores(field).Select(node => (Store)node.Instruction)
                .Select(store => IsThis(store.Object) ? store.Value : null),
        Call { Spawns: false } call =>
            [CalleeOnThis(call) is { Kind: BodyKind.Plain, Method.RefKind: RefKind.None } body ? body.Result : null],
        _ => [null],
    };

    /// <summary>The body of a call that runs with the caller's <c>this</c>, or with none.</summary>
    private Body? CalleeOnThis(Call call) => (call.Callee is null ? call.Receiver?.Original.Definition as Function : (Reference)call) switch
    {
        { Callee: { IsVirtual: false } callee } reference when reference.Receiver is null || IsThis(reference.Receiver) =>
            code.BodyToCall(callee),
        _ => null,
    };
}
