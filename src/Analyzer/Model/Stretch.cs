namespace Topology.Analyzer.Model;

/// <summary>
/// Statements in a row that define nothing for the rest of their body, and that guard and hand on no task. If
/// nothing in one leads to a channel, all it can do to a control path is throw or await, so it can be stepped over.
/// <para>
/// A stretch is indexed by what its statements mention. The next one that matters to a channel is then found
/// without a walk, and a <c>Main</c> that starts a thousand modules costs each of their channels little.
/// </para>
/// </summary>
internal sealed class Stretch
{
    private static readonly List<int> s_nowhere = [];

    /// <summary>The index of each statement's first node. The nodes of a stretch are numbered in a row.</summary>
    private readonly List<int> _starts = [];

    /// <summary>For each variable read and each <see cref="Node.Subject"/>, the positions of the statements that mention it.</summary>
    private readonly Dictionary<object, List<int>> _mentions = [];
    private readonly Dictionary<Node, List<int>> _throwingTo = [];
    private readonly List<int> _awaiting = [];
    private readonly Body _body;
    private int _end;

    private Stretch(Body body) => _body = body;

    public int Length => _starts.Count;

    /// <summary>Where control goes after the last statement.</summary>
    public List<Node> Exits { get; private set; } = [];

    /// <summary>The first node of a statement.</summary>
    public Node this[int position] => _body.Nodes[_starts[position]];

    /// <summary>The stretch of each node of the body, by index; null for a node that is in none.</summary>
    public static Stretch?[] Partition(Body body)
    {
        var stretches = new Stretch?[body.Nodes.Count];
        Stretch? open = null;
        foreach (var (start, count) in body.Statements)
        {
            var nodes = body.Nodes.GetRange(start, count);
            if (InputsOf(nodes) is not { } inputs)
            {
                continue;
            }

            if (open is null || open._end != start || open.Exits is not [var only] || only != nodes[0])
            {
                open = new Stretch(body);
            }

            open.Append(nodes, inputs);
            nodes.ForEach(node => stretches[node.Index] = open);
        }

        return stretches;
    }

    /// <summary>The position of the statement that has the node with this index, or the length if that lies beyond.</summary>
    public int PositionOf(int index) => index >= _end ? Length : _starts.CountBelow(index + 1) - 1;

    /// <summary>The position of the statement that starts with the node, if one does.</summary>
    public int? StartedBy(Node node) => _starts.BinarySearch(node.Index) is >= 0 and var position ? position : null;

    public List<int> Mentioning(object subject) => _mentions.Find(subject) ?? s_nowhere;

    /// <summary>The positions of the statements that mention any of the subjects, in order.</summary>
    public List<int> Mentioning(HashSet<object> subjects)
    {
        var shared = subjects.Count < _mentions.Count ? subjects : _mentions.Keys.Where(subjects.Contains);
        return [.. shared.SelectMany(Mentioning).OrderBy(position => position)];
    }

    /// <summary>Where the exceptions of the statements in the range go.</summary>
    public IEnumerable<Node> Handlers(int from, int to) => _throwingTo.Where(way => way.Value.FirstFrom(from) < to).Select(way => way.Key);

    /// <summary>The first of the last few statements in the range that await; null if none does.</summary>
    public int? LastAwaits(int few, int from, int to)
    {
        var end = _awaiting.CountBelow(to);
        var first = Math.Max(_awaiting.CountBelow(from), end - few);
        return first < end ? _awaiting[first] : null;
    }

    /// <summary>The variables that a statement reads from the rest of its body; null if it cannot be part of a stretch.</summary>
    private static List<Variable>? InputsOf(List<Node> statement)
    {
        bool IsInside(Node node) => IsAmong(node, statement);
        bool IsSelfContained(Node node) => node.Instruction switch
        {
            Same or Pass or Yield or Advance or Create or Call { MayOrder: true } => false,
            Join and not { Suspends: true, Task.Definition: Call { Spawns: false } or Skip } => false,
            { Target: { } target } => target.IsFixed && target.Uses.TrueForAll(IsInside),
            _ => true,
        };

        if (!statement.TrueForAll(IsSelfContained))
        {
            return null;
        }

        var inputs = statement.SelectMany(node => node.Instruction.Operands).OfType<Variable>()
            .Where(operand => operand.Definitions is not [var definition] || !IsInside(definition))
            .ToList();
        return inputs.Exists(input => input.MayBeTask) ? null : inputs;
    }

    private static bool IsAmong(Node node, List<Node> statement) =>
        node.Body == statement[0].Body && node.Index >= statement[0].Index && node.Index <= statement[^1].Index;

    private void Append(List<Node> statement, List<Variable> inputs)
    {
        foreach (var subject in statement.Select(node => node.Subject).OfType<object>().Concat(inputs).Distinct())
        {
            _mentions.GetOrAdd(subject, _ => []).Add(Length);
        }

        foreach (var handler in statement.Select(node => node.OnThrow).OfType<Node>().Where(next => !IsAmong(next, statement)).Distinct())
        {
            _throwingTo.GetOrAdd(handler, _ => []).Add(Length);
        }

        if (statement.Exists(node => node.Instruction is Join))
        {
            _awaiting.Add(Length);
        }

        Exits = [.. statement.SelectMany(node => node.Next).Where(next => !IsAmong(next, statement)).Distinct()];
        _starts.Add(statement[0].Index);
        _end = statement[^1].Index + 1;
    }
}
