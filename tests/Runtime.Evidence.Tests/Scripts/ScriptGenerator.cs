namespace Topology.Runtime.Evidence.Scripts;

/// <summary>Makes a random script from a seed.</summary>
/// <remarks>
/// Parties drawn independently seldom fit together. So this first deals out some meetings, which gives each party a sequence of
/// steps that could commit with the others', and then nests, branches and garbles each sequence.
/// </remarks>
internal sealed class ScriptGenerator(int seed, bool isParallel, bool usesGate)
{
    private const int Channels = 3;

    private readonly System.Random _random = new(seed);
    private int _sends;

    public Script Generate()
    {
        List<Term>[] steps = [.. Enumerable.Range(0, _random.Next(2, 6)).Select(_ => new List<Term>())];
        for (var meetings = _random.Next(2, 6); meetings > 0; meetings--)
        {
            var (sender, channel) = (_random.Next(steps.Length), _random.Next(Channels));
            steps[sender].Add(new Send(channel, ++_sends));
            steps[(sender + _random.Next(1, steps.Length)) % steps.Length].Add(new Receive(channel, OnlyEven: OneIn(12)));
        }

        Arrive[] parties = [.. steps.Select(PartyOf)];
        List<Command> commands = [.. parties];
        Command?[] disturbances =
        [
            OneIn(3) ? new Cancel(_random.Next(parties.Length)) : null,
            OneIn(5) ? new Complete(_random.Next(Channels)) : null,
            usesGate && OneIn(2) ? new OpenGate() : null,
        ];
        foreach (var disturbance in disturbances.OfType<Command>())
        {
            var earliest = disturbance is Cancel cancel ? commands.FindIndex(each => ReferenceEquals(each, parties[cancel.Party])) + 1 : 0;
            commands.Insert(_random.Next(earliest, commands.Count + 1), disturbance);
        }

        var inTurn = isParallel ? _random.Next(commands.Count - 1) : commands.Count - 1;
        return new Script(
            [.. Enumerable.Range(0, Channels).Select(channel => KindFor(channel, parties))],
            [.. commands.Take(inTurn).Select(command => new[] { command }), [.. commands.Skip(inTurn)]]);
    }

    private bool OneIn(int chances) => _random.Next(chances) == 0;

    private Arrive PartyOf(List<Term> steps) => steps switch
    {
        [] => new Arrive(AnyTerm()),
        [var only and not Receive { OnlyEven: true }] when OneIn(2) => new Arrive(only, OneIn(3) ? Call.Try : Call.Plain),
        _ => new Arrive(Sequence(steps)),
    };

    private Term Sequence(List<Term> steps)
    {
        var term = steps[0];
        if (steps.Count > 1)
        {
            var split = _random.Next(1, steps.Count);
            var rest = Sequence(steps[split..]);
            term = new Then(Sequence(steps[..split]), rest, !OneIn(4) ? rest : OneIn(4) ? new Throw() : AnyTerm());
        }

        return _random.Next(12) switch
        {
            0 or 1 => new Choose(term, AnyTerm()),
            2 => new Abortable(term),
            3 => new Then(usesGate && OneIn(2) ? new Gate() : new Always(), term, term),
            _ => term,
        };
    }

    private Term AnyTerm() => _random.Next(12) switch
    {
        < 3 => new Send(_random.Next(Channels), ++_sends),
        < 6 => new Receive(_random.Next(Channels)),
        6 => new Always(),
        7 => new Never(),
        8 => usesGate ? new Gate() : new Never(),
        9 => new Abortable(AnyTerm()),
        _ => new Then(AnyTerm(), AnyTerm(), new Always()),
    };

    /// <summary>Any kind whose promise the parties keep.</summary>
    private Kind KindFor(int channel, Arrive[] parties)
    {
        int SendsOf(Arrive party) => party.Term.Parts.Count(part => part is Send send && send.Channel == channel);
        var receivers = parties.Count(party => party.Term.Parts.Any(part => part is Receive receive && receive.Channel == channel));
        Kind[] kinds =
        [
            .. from kind in Enum.GetValues<Kind>()
               let shape = new Shape(kind, Capacity: 0)
               where shape.HasManyReceivers || receivers <= 1
               where shape.HasManySenders || (shape.IsOneShot ? parties.Sum(SendsOf) : parties.Count(party => SendsOf(party) > 0)) <= 1
               select kind,
        ];
        return kinds[_random.Next(kinds.Length)];
    }
}
