using System.Collections.Immutable;

namespace Topology.Runtime.Evidence.Scripts;

/// <summary>What transactional events mean, by brute force. It shares nothing with the runtime's search.</summary>
/// <remarks>
/// Parties move by meeting in pairs, in any order. Some parties may commit if, moving only among themselves, they can all
/// finish. A party may fail, having changed nothing, if any sequence of meetings brings it to a failure. After each stage no
/// commit is left undone, nor any failure that is reached without bringing some party to <c>Never</c>.
/// </remarks>
internal sealed class Specification(Script script, string[] endings)
{
    /// <summary>Whether the parties of the script may end in these ways.</summary>
    public static bool Allows(Script script, string[] endings) =>
        new Specification(script, endings).AllowsFrom(0, [], new World([], false));

    /// <summary>The moves that a term can make first. <paramref name="rest"/> gives the moves that follow its result.</summary>
    private static IEnumerable<Move> MovesOf(Term term, string trace, World world, Func<string, IEnumerable<Move>> rest) => term switch
    {
        Send send when world.Completed.Contains(send.Channel) => [new Ends(Endings.Closed)],
        Receive receive when world.Completed.Contains(receive.Channel) => [new Ends(Endings.Closed)],
        Send send => [new Sends(send.Channel, send.MessageAfter(trace), message => rest($"{trace}{send.Channel}!{message} "))],
        Receive receive => [new Receives(receive, message => rest($"{trace}{receive.Channel}?{message} "))],
        Always => rest(trace),
        Gate => world.IsGateOpen ? rest(trace) : [new Waits()],
        Throw => [new Ends(Endings.Threw)],
        Choose choose => MovesOf(choose.Left, trace, world, rest).Concat(MovesOf(choose.Right, trace, world, rest)),
        Then then => MovesOf(then.First, trace, world, first => MovesOf(Term.IsEven(first) ? then.IfEven : then.IfOdd, first, world, rest)),
        Abortable abortable => MovesOf(abortable.Inner, trace, world, inner => rest(inner + "^")),
        _ => [],
    };

    /// <summary>Every state that meetings can lead to from this one.</summary>
    private static IEnumerable<ImmutableArray<Position>> StatesFrom(ImmutableArray<Position> state) =>
        (from sender in state
         from send in sender.Moves.OfType<Sends>()
         from receiver in state
         where receiver.Party != sender.Party
         from receive in receiver.Moves.OfType<Receives>()
         where receive.Term.Channel == send.Channel && receive.Term.Accepts(send.Message)
         let sent = state.Replace(sender, sender.After(send.Next(send.Message)))
         from later in StatesFrom(sent.Replace(receiver, receiver.After(receive.Next(send.Message))))
         select later).Prepend(state);

    private static IEnumerable<int[]> Subsets(int[] items) =>
        Enumerable.Range(0, 1 << items.Length).Select(bits => items.Where((_, i) => ((bits >> i) & 1) != 0).ToArray());

    /// <summary>Guesses which parties end in this stage, and checks that the guess explains them and the later stages.</summary>
    private bool AllowsFrom(int stageNumber, int[] waiting, World before)
    {
        if (stageNumber == script.Stages.Length)
        {
            return waiting.All(party => endings[party] == Endings.Cancelled);
        }

        var stage = script.Stages[stageNumber];
        int[] present = [.. waiting, .. stage.OfType<Arrive>().Select(script.PartyOf)];
        var after = new World(
            before.Completed.Union(stage.OfType<Complete>().Select(complete => complete.Channel)),
            before.IsGateOpen || stage.OfType<OpenGate>().Any());

        // In parallel with a completion, a commit may still use the channel.
        var during = stage.Length == 1 ? after : after with { Completed = before.Completed };
        bool IsCancelled(int party) => stage.Contains(new Cancel(party));
        bool MustEnd(int party) => IsCancelled(party) || script.Parties[party].Call == Call.Try;
        bool MayEnd(int party, int[] rest) => endings[party] switch
        {
            Endings.Cancelled => IsCancelled(party),
            Endings.Refused => stage.Length > 1 || !CanCommit([.. rest, party], after),
            Endings.Threw => Reach(present, during).Any(state => state.Any(at => at.Party == party && at.CanEnd(Endings.Threw))),
            Endings.Closed => Reach(present, during).Any(state => state.Any(at => at.Party == party && at.IsClosedIn(after))),
            _ => true,
        };

        return Subsets(present).Any(ended =>
            present.Except(ended).ToArray() is var rest
            && !rest.Any(MustEnd)
            && ended.All(party => MayEnd(party, rest))
            && Reach([.. ended.Where(party => Endings.IsTrace(endings[party]))], during)
                .Any(state => state.All(at => at.CanEnd(endings[at.Party])))
            && !CanCommit(rest, after)
            && !MustFail(rest, after)
            && AllowsFrom(stageNumber + 1, rest, after));
    }

    private bool CanCommit(int[] parties, World world) =>
        Reach(parties, world).Any(state => state.Any(at => at.CanFinish) && state.All(at => at.CanFinish || !at.HasMoved));

    private bool MustFail(int[] parties, World world) => Reach(parties, world).Any(state =>
        state.Any(at => at.CanEnd(Endings.Threw) || at.CanEnd(Endings.Closed)) && state.All(at => at.Moves.Length > 0 || !at.HasMoved));

    private IEnumerable<ImmutableArray<Position>> Reach(int[] parties, World world) => StatesFrom(
        [.. parties.Select(party => new Position(party, [.. MovesOf(script.Parties[party].Term, "", world, trace => [new Ends(trace)])]))]);

    private sealed record World(ImmutableHashSet<int> Completed, bool IsGateOpen);

    /// <summary>Where a party has got to: the moves that it can make next.</summary>
    private sealed record Position(int Party, Move[] Moves, bool HasMoved = false)
    {
        public bool CanFinish => Moves.OfType<Ends>().Any(end => Endings.IsTrace(end.Ending));

        public bool CanEnd(string ending) => Moves.Contains(new Ends(ending));

        public bool IsClosedIn(World world) => CanEnd(Endings.Closed)
            || Moves.OfType<Sends>().Any(send => world.Completed.Contains(send.Channel))
            || Moves.OfType<Receives>().Any(receive => world.Completed.Contains(receive.Term.Channel));

        public Position After(IEnumerable<Move> next) => new(Party, [.. next], HasMoved: true);
    }

    private abstract record Move;

    private sealed record Sends(int Channel, int Message, Func<int, IEnumerable<Move>> Next) : Move;

    private sealed record Receives(Receive Term, Func<int, IEnumerable<Move>> Next) : Move;

    private sealed record Waits : Move;

    private sealed record Ends(string Ending) : Move;
}
