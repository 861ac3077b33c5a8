using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Flow;

/// <summary>
/// Where a value comes from as far as the code in sight shows, with the container's part in it. Code out of sight may supply
/// other values, so this is evidence that two uses are of one channel, and never part of a proof.
/// </summary>
internal sealed class LikelyOrigins(CodeBase code) : Origins(code)
{
    private readonly CodeBase _code = code;

    /// <summary>Whether the object may be an element of a sequence, and so another one in each round of a loop.</summary>
    public bool MayBeElement(Variable? value) => new[] { value }.Reach(Passers).Take(Budget.TracedVariables).Any(variable =>
        variable is not null && (variable.Definitions.Exists(node => node.Instruction is Advance or Take)
            || (variable is { IsParameter: true, Owner.Method.MethodKind: MethodKind.AnonymousFunction } && !IsHandler(variable.Owner))));

    protected override IEnumerable<Variable?> Sources(Instruction definition) => definition switch
    {
        Load { Object: var owner } when MayBeElement(owner) => [null],
        Call { Callee: not null, Receiver: var owner } when MayBeElement(owner) => [null],
        Resolve resolve => Registered(resolve.Service),
        Load { Field: { Symbol: not null } field } => _code.References.StoredValues(field),
        Call { Callee: null, Builds: not null, Receiver.Definition: Function { Callee: { } factory } } =>
            [_code.BodyToCall(factory)?.Result],
        Call { Callee: { IsVirtual: true, Method: var method }, Spawns: false } when _code.Owns(method) =>
            _code.Hierarchy.Targets(method.ContainingType, method).Select(target => _code.BodyToCall(target)?.Result).DefaultIfEmpty(),
        _ => base.Sources(definition),
    };

    public override IEnumerable<Variable?> Arguments(Variable parameter)
    {
        var (body, index) = (parameter.Owner, parameter.Owner.Parameters.IndexOf(parameter));
        if (index < 0)
        {
            return [null];
        }

        var passed = _code.References.Callers(body).Nodes.Select(node => node.Instruction).OfType<Call>()
            .Where(call => index < call.Arguments.Count).Select(call => call.Arguments[index]).ToList();
        var declared = body.Method.Parameters[index];
        return passed.Count == 0 && declared.Type.IsChannel()
            ? Registered(_code.ChannelServices.ServiceOf(declared))
            : passed.DefaultIfEmpty();
    }

    private static bool IsHandler(Body lambda) => lambda.References.SelectMany(made => made.Instruction.Target?.Uses ?? [])
        .Any(use => use.Instruction is Opaque { Serves: not null } or Call { Builds: not null });

    /// <summary>The variables that hand this one its value, or the object that it is read from.</summary>
    private IEnumerable<Variable?> Passers(Variable? variable) => variable is null ? [] : variable.Definitions
        .SelectMany(node => node.Instruction is Copy or Load or Call { Callee.Method.MethodKind: MethodKind.PropertyGet }
            ? node.Instruction.Operands
            : [])
        .Concat(
            variable is { IsParameter: true, Owner.IsConstructor: false } && variable != variable.Owner.This ? Arguments(variable) : []);

    private IEnumerable<Variable?> Registered(Service service) => _code.ChannelServices.RegistrationsOf(service)
        .SelectMany(registration => _code.NodesAt(registration.Call))
        .Select(node => node.Instruction).OfType<Register>().Select(register => register.Value).DefaultIfEmpty();
}
