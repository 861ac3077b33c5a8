using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>
/// Follows the task of a receive through the variables that hold it. A path ends where the task is waited
/// for, found to have won, or handed on. If instead a path comes from a <c>WhenAny</c> or <c>WaitAsync</c> to
/// where no holder is live, the receive stays pending with nobody to take its message.
/// </summary>
/// <param name="isCancellable">The receive was given a token.</param>
internal sealed class RacingTask(ChannelUsage usage, bool isCancellable)
{
    /// <summary>Stands for the rivals of a timeout, or in a list, which no test rules out.</summary>
    private const int Countless = int.MaxValue;

    private readonly Dictionary<Variable, Node?> _parameters = [];

    /// <param name="Race">The last race that the task was entered in.</param>
    /// <param name="Rivals">How many of its rivals there may still be the winner.</param>
    private sealed record State(Node Node, Set<Variable> Holders, Node? Race, int Rivals)
    {
        public bool UsesTask => Node.Instruction.Operands.Any(operand => operand is not null && Holders.Contains(operand));

        public bool IsDead => !Holders.Any(holder => holder.IsLiveAt(Node));
    }

    /// <summary>The race after which the task is dropped; null if there is none, or the task is kept for another round of it.</summary>
    public Node? Lost(Node start, Variable? task)
    {
        var states = task is null ? [] : start.Next.Select(next => new State(next, [task], null, 0)).Reach(Next).ToList();
        var racesAgain = states.Exists(state => state.Node == state.Race && state.UsesTask);
        return racesAgain ? null : states.Find(state => state.Race is not null && state.IsDead)?.Race;
    }

    private static bool NamesWinner(Node node) => node.Instruction is Same or Join { Kind: JoinKind.Completed };

    private IEnumerable<State> Next(State state)
    {
        usage.Budget.Spend();
        var node = state.Node;
        if (state.IsDead)
        {
            return [];
        }

        if (node.Instruction is Join { Task.Original.Definition: Combine { Kind: Combination.Impatient } wait }
            && ReferenceEquals(wait, state.Race?.Instruction))
        {
            return node.OnThrow is { } timedOut ? [state with { Node = timedOut }] : [];
        }

        if (After(state) is not { } after)
        {
            return [];
        }

        // A branch that finds the task unfinished, by a poll or after a timed wait, is like a race that the task has lost.
        if (after.Race is null
            && node.Next.Exists(next => next.Instruction is Join { Kind: JoinKind.Completed } && (after with { Node = next }).UsesTask))
        {
            after = after with { Race = node, Rivals = Countless };
        }

        // Where a branch finds that a rival has not won, there is one rival less.
        var testsRival = after.Rivals is > 0 and < Countless
            && node.Next.Exists(next => NamesWinner(next) && !(after with { Node = next }).UsesTask);
        return node.Next
            .Select(next => after with { Node = next, Rivals = after.Rivals - (testsRival && !NamesWinner(next) ? 1 : 0) })
            .Where(next => next.Race is null || next.Rivals > 0);
    }

    /// <summary>What the node does to the task; null if it takes care of it.</summary>
    private State? After(State state)
    {
        var (node, target) = (state.Node, state.Node.Instruction.Target);
        var after = state with { Holders = state.Holders.Keep(holder => holder != target) };
        return !state.UsesTask ? after : node.Instruction switch
        {
            Differ => after,
            Copy or Combine { Kind: Combination.Unwrap or Combination.Quiet } when target is not null && target != node.Body.Result =>
                after with { Holders = after.Holders.Add(target) },

            // A list is lowered to the task that waits for all its elements, and is read by a loop that takes each.
            Combine { Kind: Combination.All } or Advance when target is not null => after with { Holders = after.Holders.Add(target) },
            Put { Collection.Original: { Definition: NewCollection } list } => after with { Holders = after.Holders.Add(list) },
            Combine { Kind: Combination.Any } race when CanOutlast(race, state) =>
                after with { Race = node, Rivals = race.Tasks.Count > 1 ? race.Tasks.Count - 1 : Countless },
            Combine { Kind: Combination.Impatient } when CanOutlast(node) => after with { Race = node, Rivals = Countless },
            Call call when node.Next.TrueForAll(next => (state with { Node = next }).IsDead) && LostBy(call, state) is { } race =>
                state with { Holders = [], Race = race, Rivals = 1 },
            _ => null,
        };
    }

    /// <summary>The race in which a helper loses the task that it is given.</summary>
    private Node? LostBy(Call call, State state)
    {
        if (call.Callee is not { IsVirtual: false } callee || usage.Code.BodyToCall(callee) is not { Defect: null } body)
        {
            return null;
        }

        return body.Parameters
            .Where((_, index) => call.Arguments.ElementAtOrDefault(index) is { } argument && state.Holders.Contains(argument))
            .Select(parameter => _parameters.Once(parameter, whileWorking: null, () => Lost(body.Entry, parameter)))
            .FirstOrDefault();
    }

    // A wait that only a token ends is taken to end with the receive's own token.
    private bool CanOutlast(Node wait) => !isCancellable || usage.Facts.ArgumentsOf(wait).HasTimeout;

    private bool CanOutlast(Combine race, State state)
    {
        var rivals = race.Tasks.Where(task => task is null || !state.Holders.Contains(task)).Select(task => task?.Original).ToList();
        return (rivals.Count == 0 || !rivals.TrueForAll(IsStopSignal))
            && !(isCancellable
                && rivals.SelectMany(rival => rival?.Definitions ?? []).Any(delay => usage.Facts.ArgumentsOf(delay).IsEndlessDelay));
    }

    /// <summary>
    /// The task of a source that is never replaced wins every race once it has won one, so it can only mean that the work is over.
    /// </summary>
    private static bool IsStopSignal(Variable? rival) =>
        rival?.Definition is Call { Callee.Method: { Name: "get_Task", ContainingType.Name: "TaskCompletionSource" }, Receiver: var source }
        && source?.Original.Definition is Load { Field.Symbol: IFieldSymbol { IsReadOnly: true } or IPropertySymbol { SetMethod: null } };
}
