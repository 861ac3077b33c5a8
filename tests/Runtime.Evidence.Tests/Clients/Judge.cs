namespace Topology.Runtime.Evidence.Clients;

/// <summary>An operation was called, was seen to have begun waiting, or returned a result.</summary>
internal readonly record struct Observation(Operation Operation, char Status)
{
    public override string ToString() => $"{Operation.Name}{Status}";
}

/// <summary>Holds the runs of a client to the <see cref="Model"/>.</summary>
internal sealed class Judge(int capacity, Client client)
{
    private readonly Model _start = new(capacity, client);
    private readonly Dictionary<Model, Model[]> _steps = [];

    /// <summary>Every way in which the client can end: the status of each operation when nothing more can happen.</summary>
    public SortedSet<string> Endings() =>
        new(Reachable([_start], Moves).Where(state => !Moves(state).Any()).Select(state => state.Statuses), StringComparer.Ordinal);

    /// <summary>
    /// Checks that a history is linearizable: that each operation could have taken effect between its call and its
    /// return. The run is over, so an operation that has not returned must be one that the model leaves waiting.
    /// </summary>
    /// <returns>What is wrong, or null.</returns>
    public string? FindFault(IReadOnlyList<Observation> history)
    {
        HashSet<Model> possible = [_start];
        foreach (var (operation, status) in history)
        {
            possible = status switch
            {
                Status.Called => Reachable(possible.Select(state => state.Call(operation)), Steps),
                Status.Waiting => [.. possible.Where(state => state[operation] != Status.Called)],
                _ => [.. possible.Where(state => state[operation] == status)],
            };
            if (possible.Count == 0)
            {
                return $"No order of the operations explains {operation.Name}{status} in: {string.Join(' ', history)}";
            }
        }

        var ending = EndingOf(history);
        return possible.Any(state => state.Statuses == ending && !Moves(state).Any())
            ? null
            : $"A wake-up was lost: the run stopped at {ending} after: {string.Join(' ', history)}";
    }

    public string EndingOf(IEnumerable<Observation> history)
    {
        var statuses = _start.Statuses.ToCharArray();
        foreach (var (operation, status) in history)
        {
            statuses[operation.Index] = status == Status.Called ? Status.Waiting : status;
        }

        return new string(statuses);
    }

    private static HashSet<Model> Reachable(IEnumerable<Model> from, Func<Model, IEnumerable<Model>> successors)
    {
        var seen = from.ToHashSet();
        var pending = new Stack<Model>(seen);
        while (pending.TryPop(out var state))
        {
            foreach (var next in successors(state).Where(seen.Add))
            {
                pending.Push(next);
            }
        }

        return seen;
    }

    private Model[] Steps(Model state) => _steps.TryGetValue(state, out var steps) ? steps : _steps[state] = [.. state.Steps()];

    private IEnumerable<Model> Moves(Model state) => Steps(state).Concat(
        from party in client.Parties
        let next = party.Operations.FirstOrDefault(operation => !Status.IsResult(state[operation]))
        where next is not null && state[next] == Status.NotCalled
        select state.Call(next));
}
