namespace Topology.Analyzer.Model;

/// <summary>
/// The nodes of one statement that reassigns no variable, and that guards and hands on no task. If nothing in it
/// leads to a channel, and nothing that does needs its values, all it can do to a control path is throw or await.
/// </summary>
internal sealed class Statement
{
    private Statement(List<Node> nodes) => Nodes = nodes;

    /// <summary>They are numbered in a row.</summary>
    public List<Node> Nodes { get; }

    /// <summary>The variables that it reads from the rest of the body.</summary>
    public IEnumerable<Variable> Inputs => Nodes.SelectMany(node => node.Instruction.Operands).OfType<Variable>()
        .Where(operand => operand.Definitions is not [var definition] || !Contains(definition));

    /// <summary>The nodes of the rest of the body that read what it defines.</summary>
    public IEnumerable<Node> Readers => Nodes.SelectMany(node => node.Instruction.Target?.Uses ?? [])
        .Where(use => use.Body == Nodes[0].Body && !Contains(use));

    public IEnumerable<Node> Exits => Nodes.SelectMany(node => node.Next).Where(next => !Contains(next)).Distinct();

    public IEnumerable<Node> Handlers => Nodes.Select(node => node.OnThrow).OfType<Node>().Where(next => !Contains(next)).Distinct();

    /// <summary>The statement that these nodes make up, if they are one of this kind.</summary>
    public static Statement? Of(List<Node> nodes)
    {
        var statement = new Statement(nodes);
        return nodes.TrueForAll(IsPlain) && !statement.Inputs.Any(input => input.MayBeTask) ? statement : null;
    }

    private static bool IsPlain(Node node) => node.Instruction switch
    {
        Same or Pass or Yield or Advance or Create or Call { MayOrder: true } => false,
        Join and not { Suspends: true, Task.Definition: Call { Spawns: false } or Skip } => false,
        var other => other.Target is null or { IsFixed: true },
    };

    private bool Contains(Node node) => node.Body == Nodes[0].Body && node.Index >= Nodes[0].Index && node.Index <= Nodes[^1].Index;
}
