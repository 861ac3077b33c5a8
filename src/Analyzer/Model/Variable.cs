namespace Topology.Analyzer.Model;

/// <summary>
/// A local, a parameter, <c>this</c> or a temporary. Nested functions share the variables that they
/// capture, and those never change once captured: one that does is lowered to a <see cref="Field"/>.
/// </summary>
internal sealed class Variable(string name, Body owner)
{
    private HashSet<Node>? _live;

    public string Name => name;

    public Body Owner => owner;

    /// <summary>It has a value when its body starts: <c>this</c> or a parameter.</summary>
    public bool IsParameter { get; init; }

    /// <summary>It can change without a definition that says so, as a <c>ref</c> parameter can.</summary>
    public bool IsVolatile { get; init; }

    /// <summary>False if its type rules out a task, a thread and a list of them.</summary>
    public bool MayBeTask { get; init; } = true;

    public List<Node> Definitions { get; } = [];

    /// <summary>The nodes that read it or capture it, in its own body and in nested ones.</summary>
    public List<Node> Uses { get; } = [];

    /// <summary>It is assigned in one place, so every use sees the value last put there.</summary>
    public bool IsFixed => !IsVolatile && Definitions.Count == (IsParameter ? 0 : 1);

    public Instruction? Definition => IsFixed && !IsParameter ? Definitions[0].Instruction : null;

    /// <summary>The variable that this one is only another name for.</summary>
    public Variable Original
    {
        get
        {
            var variable = this;

            // Half-typed code can define variables by each other.
            for (var steps = 0; steps < 256 && variable.Definition is Copy { IsClone: false, Source: { IsFixed: true } source }; steps++)
            {
                variable = source;
            }

            return variable;
        }
    }

    /// <summary>The same as <see cref="Original"/>, but also through a box, a cast or a view of a collection.</summary>
    public Variable Uncopied => new[] { this }.Reach(variable => variable.Definition is Copy { Source: { } source } ? [source] : []).Last();

    /// <summary>Whether the value it has on arrival at the node can still be read.</summary>
    public bool IsLiveAt(Node node) => (_live ??= FindLive()).Contains(node);

    public override string ToString() => name;

    private HashSet<Node> FindLive()
    {
        var live = new HashSet<Node>(Uses);
        var pending = new Stack<Node>(Uses);
        while (pending.Count > 0)
        {
            var node = pending.Pop();
            foreach (var previous in node.Previous)
            {
                // An instruction that throws leaves its target as it was.
                if ((previous.Instruction.Target != this || previous.OnThrow == node) && live.Add(previous))
                {
                    pending.Push(previous);
                }
            }
        }

        return live;
    }
}
