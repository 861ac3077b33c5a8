using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>Where a value comes from: the node that makes it or, if that is null, code out of sight.</summary>
/// <param name="Type">For a value from out of sight, its declared type if that is known.</param>
internal sealed record ValueOrigin(Node? Maker, ITypeSymbol? Type = null);

/// <summary>
/// Follows a token, a delegate or a sequence back through copies, fields and parameters. <see cref="Origins"/> serves
/// proofs, and gives up if one source is out of sight. For evidence, the others still count.
/// </summary>
internal sealed class ValueSources(CodeBase code)
{
    private const int MostVariables = 100;

    private readonly Dictionary<Variable, IReadOnlyList<ValueOrigin>> _known = [];

    public IReadOnlyList<ValueOrigin> Of(Variable? value) => value is null
        ? [new ValueOrigin(null)]
        : _known.GetOrAdd(value, _ => [.. new[] { value }.Reach(Earlier).Take(MostVariables).SelectMany(OriginsAt).Distinct()]);

    private IEnumerable<Variable> Earlier(Variable variable) => Arguments(variable).Concat(variable.Definitions.SelectMany(node =>
        node.Instruction switch
        {
            Copy copy => [copy.Source],
            Load load when code.Boundary.SeesAllStores(load.Field) => code.References.StoredValues(load.Field),
            _ => [],
        })).OfType<Variable>();

    private IEnumerable<ValueOrigin> OriginsAt(Variable variable)
    {
        var index = variable.Owner.Parameters.IndexOf(variable);
        if (index >= 0 && (IsOpen(variable.Owner) || Arguments(variable).Contains(null)))
        {
            yield return new ValueOrigin(null, variable.Owner.Method.Parameters.ElementAtOrDefault(index)?.Type);
        }

        foreach (var node in variable.Definitions.Where(node => node.Instruction is not Copy))
        {
            if (node.Instruction is not Load load)
            {
                yield return new ValueOrigin(node);
            }
            else if (!code.Boundary.SeesAllStores(load.Field))
            {
                yield return new ValueOrigin(
                    null, (load.Field.Symbol as IFieldSymbol)?.Type ?? (load.Field.Symbol as IPropertySymbol)?.Type);
            }
        }
    }

    private bool IsOpen(Body body) =>
        code.Boundary.WhyOpen(body) is not null || (body.IsConstructor && code.References.Callers(body).Nodes is []);

    /// <summary>Null stands for an argument that no variable holds, as when the function is called through a delegate.</summary>
    private IEnumerable<Variable?> Arguments(Variable parameter) => parameter.Owner.Parameters.IndexOf(parameter) is >= 0 and var index
        && !IsOpen(parameter.Owner)
            ? code.References.Callers(parameter.Owner).Nodes
                .Select(caller => (caller.Instruction as Call)?.Arguments.ElementAtOrDefault(index))
            : [];
}
