using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// The fields through which the first frame of a chain reaches the channel. The flow takes a field of any object to hold the
/// channel, so a fault that needs two operations on one instance has to compare their paths.
/// </summary>
/// <param name="Fields">The field that holds the channel first, then the field that holds its owner, and so on.</param>
/// <param name="IsExact">The path starts at <c>this</c> or a static field, or the chain follows one instance from its creation.</param>
internal sealed record ChannelPath(IReadOnlyList<Field> Fields, bool IsExact)
{
    private const int LongestPath = 12;

    public static ChannelPath Of(CallChain chain)
    {
        var (code, fields) = (chain.Head.Graph.Usage.Code, new List<Field>());
        var start = Trace(chain.Operation.Channel, fields, code, LongestPath);
        foreach (var (callee, call) in chain.Points.Skip(1).Zip(chain.Points, (inner, outer) => (inner.Node.Body, outer.Node)).Reverse())
        {
            start = start is { IsParameter: true } && start.Owner == callee
                ? Trace(ArgumentFor(start, call), fields, code, LongestPath)
                : start;
        }

        var isRooted = fields is [.., { IsStatic: true }] || (start is not null && start == chain.Head.Node.Body.Unit[0].This);
        return new ChannelPath(fields, isRooted || chain.Head.Graph.FollowsOneInstance);
    }

    /// <summary>Whether two chains that start in one frame, or in members of one object, surely reach the same instance.</summary>
    public static bool AreSame(CallChain one, CallChain other)
    {
        var (first, second) = (one.Path, other.Path);
        var mayBeTwoInstances = first.Fields is [var field, ..] && second.Fields is [var otherField, ..] && field != otherField
            && one.Head.Graph.Usage.IsMadeByFactory;
        var hasOneOwner = (one.Head.Graph.FollowsOneInstance || other.Head.Graph.FollowsOneInstance) && !one.Head.Graph.Usage.HasSiblings;
        return first.IsExact && second.IsExact && !mayBeTwoInstances
            && (hasOneOwner || first.Fields.Skip(1).SequenceEqual(second.Fields.Skip(1)));
    }

    /// <summary>Whether only constructors store the fields, so that nothing puts another channel in this one's place.</summary>
    public bool IsFixed(CodeBase code) => Fields.All(field => field.Symbol is null
        ? code.References.Stores(field).Count <= 1
        : code.References.Stores(field)
            .TrueForAll(store => store.Body.Method.MethodKind is MethodKind.Constructor or MethodKind.StaticConstructor));

    /// <summary>Adds the fields that the value is loaded through, and gives the variable that the first is loaded from.</summary>
    private static Variable? Trace(Variable? value, List<Field> fields, CodeBase code, int fuel)
    {
        switch (fuel == 0 ? null : value?.Original.Definition)
        {
            case (Project or Defer { Kind: Deferred.Messages }) and var part:
                return Trace(part.Operands.First(), fields, code, fuel - 1);
            case Load load:
                fields.Add(load.Field);
                return Trace(load.Object, fields, code, fuel - 1);
            case Call { Callee: { Method.MethodKind: MethodKind.PropertyGet } getter } call
                when code.BodyToCall(getter) is { Result.Definitions: [{ Instruction: Copy returned }] } body:
                var inner = Trace(returned.Source, fields, code, fuel - 1);
                return inner is not null && inner == body.This ? Trace(call.Receiver, fields, code, fuel - 1) : null;
            default:
                return value?.Original;
        }
    }

    private static Variable? ArgumentFor(Variable parameter, Node node)
    {
        // An iterator gets its arguments where it is called, not where it is advanced.
        var call = (node.Instruction as Advance)?.Sequence?.Original.Definition as Call ?? node.Instruction as Call;
        return parameter != parameter.Owner.This ? call?.Arguments.ElementAtOrDefault(parameter.Owner.Parameters.IndexOf(parameter))
            : call is { Callee: not null } ? call.Receiver
            : Shutdown.FunctionIn(call?.Receiver)?.Receiver;
    }
}
