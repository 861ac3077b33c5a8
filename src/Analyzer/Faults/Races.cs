using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;
using Topology.Analyzer.Paths;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Finds the receives that lose a race and are dropped.
/// <para>
/// It follows the task of a receive through the variables that hold it. A path ends where the task is waited
/// for, found to have won, or handed on. If instead a path comes from a <c>WhenAny</c> or <c>WaitAsync</c> to
/// where no holder is live, the receive stays pending with nobody to take its message.
/// </para>
/// </summary>
internal sealed class Races(Survey survey, bool isCancellable)
{
    private readonly Dictionary<Variable, Node?> _parameters = [];

    /// <param name="Race">The last race that the task was entered in.</param>
    /// <param name="Rivals">How many of its rivals there may still be the winner.</param>
    private sealed record State(Node Node, Set<Variable> Holders, Node? Race, int Rivals);

    public static IReadOnlyList<LostRace> Find(Survey survey)
    {
        var overlaps = survey.Judge.Findings.Overlaps.Where(overlap => overlap.First.Side == Ends.Receive && overlap.Second.Side == Ends.Receive).ToList();
        return overlaps.Count == 0 ? [] :
        [
            .. (from entry in survey.Steps
                let step = entry.Step
                where survey.UsesOf(step).IsWatched
                from receive in Receives(step, survey, depth: 0).Take(1)
                from overlap in overlaps.Where(overlap => Robs(receive, overlap, entry.Frame, survey)).Take(1)
                let isCancellable = survey.Source.MayPassToken(receive.Node.Syntax) || survey.Source.MayPassToken(step.Node.Syntax)
                where !isCancellable || !HasOwnToken(step, entry.Frame, survey)
                let race = new Races(survey, isCancellable).Lost(step.Node, step.Node.Instruction.Target)
                where race is not null
                select new LostRace(
                    new Spot(receive.Member, step.Node.Body.Name, step.Node.Location),
                    Spot.Of(race.Instruction is Combine { Kind: Combination.Any } ? nameof(Task.WhenAny) : "WaitAsync", race),
                    (overlap.First == receive ? overlap.Second : overlap.First).Node.Location))
                .GroupBy(found => found.Receive, (_, same) => same.First()),
        ];
    }

    /// <summary>Whether the overlap is one of the receive with another that is not just a rival in its race.</summary>
    private static bool Robs(Touch receive, Overlap overlap, Frame frame, Survey survey)
    {
        var other = overlap.First == receive ? overlap.Second : overlap.Second == receive ? overlap.First : null;
        var later = survey.Routes.After(frame.Steps.Where(step => step.Node.Instruction is Combine { Kind: Combination.Any or Combination.Impatient }), Routes.All).ToList();
        return other is not null
            && (other == receive || !frame.Steps.Except(later).Any(step => survey.TouchesOf(step).Contains(other) && survey.UsesOf(step).IsWatched));
    }

    /// <summary>The receives whose one message may be the result of the step.</summary>
    private static IEnumerable<Touch> Receives(Step step, Survey survey, int depth)
    {
        const int DeepestHelper = 4;
        static bool GivesValue(Body body) => !body.Method.ReturnsVoid && body.Kind != BodyKind.Iterator
            && (!body.Method.ReturnType.IsTask() || body.Method.ReturnType is INamedTypeSymbol { IsGenericType: true });

        return Survey.Direct(step).Where(touch => touch.Operation == Operation.Receive && step.Node.Instruction is not Advance).Concat(
            from callee in Survey.Entered(step)
            where depth < DeepestHelper && GivesValue(callee.Body) && !callee.Steps.Exists(inner => IsOnSource(inner.Node))
            from inner in callee.Steps
            where !survey.Awaited(inner).IsEmpty && !survey.Routes.Repeats(inner, Routes.Normal)
            from touch in Receives(inner, survey, depth + 1)
            select touch);
    }

    private static bool IsOnSource(Node node) =>
        node.Instruction is Call { Callee.Method: { Name: not ("get_Token" or "get_IsCancellationRequested" or nameof(IDisposable.Dispose)), ContainingType: var type } } && type.Is("System.Threading.CancellationTokenSource");

    /// <summary>Whether a token source is made, armed or cancelled each time that the step runs.</summary>
    private static bool HasOwnToken(Step step, Frame frame, Survey survey) =>
        (survey.Routes.LoopOf(step, Routes.All) is { Count: > 0 } loop ? loop : frame.Steps.AsEnumerable()).Any(other => IsOnSource(other.Node));

    private static bool Holds(State state) => state.Node.Instruction.Operands.Any(operand => operand is not null && state.Holders.Contains(operand));

    private static bool IsDead(State state) => !state.Holders.Any(holder => holder.IsLiveAt(state.Node));

    private static bool NamesWinner(Node node) => node.Instruction is Same or Join { Kind: JoinKind.Completed };

    /// <summary>The race after which the task is dropped; null if there is none, or the task is kept for another round of it.</summary>
    private Node? Lost(Node start, Variable? task)
    {
        var states = task is null ? [] : start.Next.Select(next => new State(next, [task], null, 0)).Reach(Next).ToList();
        return states.Exists(state => state.Node == state.Race && Holds(state)) ? null : states.Find(state => state.Race is not null && IsDead(state))?.Race;
    }

    private IEnumerable<State> Next(State state)
    {
        survey.Routes.Budget.Spend();
        var (node, instruction) = (state.Node, state.Node.Instruction);
        if (IsDead(state))
        {
            return [];
        }

        if (instruction is Join { Task.Original.Definition: Combine { Kind: Combination.Impatient } wait } && ReferenceEquals(wait, state.Race?.Instruction))
        {
            return node.OnThrow is { } timedOut ? [state with { Node = timedOut }] : [];
        }

        var others = state.Holders.Keep(holder => holder != instruction.Target);
        var after = !Holds(state) ? state with { Holders = others } : instruction switch
        {
            Copy or Combine { Kind: Combination.Unwrap or Combination.Quiet } when instruction.Target is { } copy && copy != node.Body.Result => state with { Holders = others.Add(copy) },
            Combine { Kind: Combination.Any, Tasks.Count: > 1 } race when CanOutlast(race) => state with { Holders = others, Race = node, Rivals = race.Tasks.Count - 1 },
            Combine { Kind: Combination.Impatient } when CanOutlast(node) => state with { Holders = others, Race = node, Rivals = int.MaxValue },
            Call call when node.Next.TrueForAll(next => IsDead(state with { Node = next })) && LostBy(call, state) is { } race => state with { Holders = [], Race = race, Rivals = 1 },
            _ => null,
        };

        // Where a branch finds that a rival has not won, there is one rival less.
        var tests = after is not null && node.Next.Exists(next => NamesWinner(next) && !Holds(after with { Node = next }));
        return after is null ? [] : node.Next
            .Select(next => after with { Node = next, Rivals = tests && !NamesWinner(next) && after.Rivals is > 0 and < int.MaxValue ? after.Rivals - 1 : after.Rivals })
            .Where(next => next.Race is null || next.Rivals > 0);
    }

    /// <summary>The race in which a helper loses the task that it is given.</summary>
    private Node? LostBy(Call call, State state) => call.Callee is { IsVirtual: false } callee && (callee.Nested ?? survey.Code.BodyToCall(callee.Method)) is { Defect: null } body
        ? body.Parameters.Where((_, index) => call.Arguments.ElementAtOrDefault(index) is { } argument && state.Holders.Contains(argument))
            .Select(parameter => _parameters.Settle(parameter, whileWorking: null, () => Lost(body.Entry, parameter)))
            .FirstOrDefault()
        : null;

    // A wait that only a token ends is taken to end with the receive's own token.
    private bool CanOutlast(Node wait) =>
        !isCancellable || Source.ArgumentsOf(wait.Syntax).Any(argument => survey.Source.TypeOf(argument.Expression).Is("System.TimeSpan"));

    private bool CanOutlast(Combine race) => !isCancellable || !race.Tasks.SelectMany(rival => rival?.Original.Definitions ?? []).Any(made =>
        Source.ArgumentsOf(made.Syntax) is [var delay, _, ..]
        && (survey.Source.NumberOf(delay.Expression) == Timeout.Infinite || survey.Source.SymbolOf(delay.Expression) is { Name: nameof(Timeout.InfiniteTimeSpan) }));
}
