namespace Topology.Analyzer.Model;

/// <summary>
/// <see cref="Statement"/>s in a row, indexed by what they mention. The next one that matters to a channel is found
/// without a walk, so a <c>Main</c> that starts a thousand modules costs each of their channels little.
/// <para>
/// A statement matters if it mentions something hot or reads from one that does, however indirectly. It also matters if
/// one that matters, or anything after the run, reads from it. The others can be stepped over.
/// </para>
/// </summary>
internal sealed class StatementRun
{
    private static readonly List<int> s_nowhere = [];

    private readonly List<Statement> _statements = [];

    // A statement is known by its position. Each list of numbers is sorted.
    private readonly List<int> _firstIndexes = [];
    private readonly List<int> _awaiting = [];
    private readonly Dictionary<Node, List<int>> _throwingTo = [];
    private readonly Dictionary<object, List<int>> _mentioning = [];
    private readonly Dictionary<object, List<int>> _matteringTo = [];

    public int Length => _statements.Count;

    /// <summary>Where control goes after the last statement.</summary>
    public IEnumerable<Node> Exits => _statements[^1].Exits;

    /// <summary>The statements that matter whatever is hot, because the code after the run reads from them.</summary>
    public List<int> Exporting => field ??= WithSuppliers(
        Enumerable.Range(0, Length).Where(position => _statements[position].Readers.Any(reader => reader.StatementRun != this)));

    /// <summary>The first node of a statement.</summary>
    public Node this[int position] => _statements[position].Nodes[0];

    /// <summary>The run of each node of the body, by index; null for a node that is in none.</summary>
    public static StatementRun?[] Partition(Body body)
    {
        var runs = new StatementRun?[body.Nodes.Count];
        StatementRun? open = null;
        foreach (var statement in body.Statements.Select(range => Statement.Of(body.Nodes.GetRange(range.Start, range.Count))))
        {
            if (statement is not null)
            {
                open = open is not null && open.LeadsOnlyTo(statement.Nodes[0]) ? open : new StatementRun();
                open.Append(statement);
                statement.Nodes.ForEach(node => runs[node.Index] = open);
            }
        }

        return runs;
    }

    /// <summary>The position of the statement that has the node with this index, or the length if that lies beyond.</summary>
    public int PositionOf(int index) => index > _statements[^1].Nodes[^1].Index ? Length : _firstIndexes.CountBelow(index + 1) - 1;

    /// <summary>The position of the statement that starts with the node, if one does.</summary>
    public int? StartedBy(Node node) => _firstIndexes.BinarySearch(node.Index) is >= 0 and var position ? position : null;

    /// <summary>Those of the subjects that it mentions.</summary>
    public IEnumerable<object> Mentioned(HashSet<object> subjects) =>
        subjects.Count < _mentioning.Count ? subjects.Where(_mentioning.ContainsKey) : _mentioning.Keys.Where(subjects.Contains);

    /// <summary>The statements that matter if a variable, or a <see cref="Node.Subject"/>, is hot.</summary>
    public List<int> MatteringTo(object subject) =>
        _mentioning.Find(subject) is { } mentions ? _matteringTo.GetOrAdd(subject, _ => Mattering(mentions)) : s_nowhere;

    /// <summary>The statements that matter if these are hot.</summary>
    public List<int> Mattering(IEnumerable<int> hot) => WithSuppliers(hot.Reach(position => PositionsOf(_statements[position].Readers)));

    /// <summary>Where the exceptions of the statements in the range go.</summary>
    public IEnumerable<Node> Handlers(int from, int to) => _throwingTo.Where(way => way.Value.FirstFrom(from) < to).Select(way => way.Key);

    /// <summary>The first of the last few statements in the range that await; null if none does.</summary>
    public int? LastAwaits(int few, int from, int to)
    {
        var end = _awaiting.CountBelow(to);
        var first = Math.Max(_awaiting.CountBelow(from), end - few);
        return first < end ? _awaiting[first] : null;
    }

    private List<int> WithSuppliers(IEnumerable<int> positions) => positions
        .Reach(position => PositionsOf(_statements[position].Inputs.SelectMany(input => input.Definitions)))
        .OrderBy(position => position)
        .ToList();

    private IEnumerable<int> PositionsOf(IEnumerable<Node> nodes) =>
        nodes.Where(node => node.StatementRun == this).Select(node => PositionOf(node.Index));

    private bool LeadsOnlyTo(Node next) => next.Index == _statements[^1].Nodes[^1].Index + 1 && Exits.SequenceEqual([next]);

    private void Append(Statement statement)
    {
        foreach (var subject in statement.Nodes.Select(node => node.Subject).OfType<object>().Concat(statement.Inputs).Distinct())
        {
            _mentioning.GetOrAdd(subject, _ => []).Add(Length);
        }

        foreach (var handler in statement.Handlers)
        {
            _throwingTo.GetOrAdd(handler, _ => []).Add(Length);
        }

        if (statement.Nodes.Exists(node => node.Instruction is Join))
        {
            _awaiting.Add(Length);
        }

        _firstIndexes.Add(statement.Nodes[0].Index);
        _statements.Add(statement);
    }
}
