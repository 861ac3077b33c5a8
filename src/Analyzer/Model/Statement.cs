namespace Topology.Analyzer.Model;

/// <summary>
/// The nodes of one statement that defines nothing for the rest of its body, and that joins, guards and
/// hands on no task. If nothing in it leads to a channel, all it can do to a control path is throw.
/// </summary>
/// <param name="Inputs">The variables that it reads from the rest of the body.</param>
/// <param name="Exits">Where it can go on to, its handler included.</param>
internal sealed record Statement(List<Node> Nodes, List<Variable> Inputs, List<Node> Exits)
{
    /// <summary>The statement that these nodes make up, if they are one of this kind.</summary>
    public static Statement? Of(List<Node> nodes)
    {
        bool IsInside(Node node) => node.Body == nodes[0].Body && node.Index >= nodes[0].Index && node.Index <= nodes[^1].Index;
        var inputs = nodes.SelectMany(node => node.Instruction.Operands).OfType<Variable>().Distinct()
            .Where(operand => operand.Definitions is not [var definition] || !IsInside(definition)).ToList();
        var isSelfContained = nodes.TrueForAll(node => node.Instruction is not (Join or Same or Pass or Yield or Advance or Create)
            && (node.Instruction.Target is not { } target || (target.IsFixed && target.Uses.TrueForAll(IsInside))));
        return isSelfContained && !inputs.Exists(input => input.MayBeTask)
            ? new Statement(nodes, inputs, [.. nodes.SelectMany(node => node.Successors).Where(next => !IsInside(next)).Distinct()])
            : null;
    }
}
