using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// The evidence for the faults of one creation site, apart from what its settings say.
/// <para>
/// A verdict must hold on every run, so it errs towards <c>unknown</c>. A fault must be real, so the search
/// errs towards silence: whatever may prevent the fault is taken to prevent it.
/// </para>
/// </summary>
internal sealed record FaultReport
{
    public static FaultReport None { get; } = new();

    /// <summary>A send, where nothing can ever receive.</summary>
    public NamedLocation? UnheardSend { get; init; }

    /// <summary>A receive that nothing can end.</summary>
    public NamedLocation? EndlessReceive { get; init; }

    public Hang? Hang { get; init; }

    /// <summary>For each control path, what it does before any partner can have started.</summary>
    public IReadOnlyList<IReadOnlyList<Unaided>> Unaided { get; init; } = [];

    public IReadOnlyList<LostRace> LostRaces { get; init; } = [];

    public IReadOnlyList<CutOff> CutOffs { get; init; } = [];

    public Refusals? Refusals { get; init; }

    /// <summary>The reads of <c>Count</c> that nothing guards.</summary>
    public IReadOnlyList<NamedLocation> UnguardedCounts { get; init; } = [];

    public static FaultReport Of(Survey survey)
    {
        try
        {
            return new FaultReport
            {
                UnheardSend = Solitude.UnheardSend(survey),
                EndlessReceive = Solitude.EndlessReceive(survey),
                Hang = Hangs.Find(survey),
                Unaided = Solitude.BeforeAnyPartner(survey),
                LostRaces = new Races(survey).Find(),
                CutOffs = Completers.Find(survey.Ordering(Ends.Send)),
                Refusals = Overflows.Find(survey),
                UnguardedCounts = Counts.Unguarded(survey),
            };
        }
        catch (Exception error) when (Budget.RanOut(error))
        {
            return None;
        }
    }
}

/// <summary>A place in the source as a message names it.</summary>
/// <param name="What">The member used there.</param>
/// <param name="Where">The function that it is in.</param>
internal sealed record NamedLocation(string What, string Where, Location Location)
{
    public static NamedLocation Of(Flow.ChannelOperation touch) => Of(touch.Member, touch.Node);

    public static NamedLocation Of(string what, Node node) => new(what, node.Body.Name, node.Location);

    public override string ToString() => $"{What} in {Where}";
}

/// <summary>Something waits for a receive loop that the completion never reaches.</summary>
/// <param name="Skip">Null if nothing completes the channel at all.</param>
internal sealed record Hang(NamedLocation Loop, Detour? Skip);

/// <summary>A way round the completion.</summary>
/// <param name="Cause">What throws, or the <c>return</c>.</param>
/// <param name="Exit">Where the function that would have completed the channel is left.</param>
internal sealed record Detour(NamedLocation Cause, bool Throws, SyntaxNode Exit, IReadOnlyList<SyntaxNode> Completions);

/// <summary>An operation that runs while no partner can have started.</summary>
/// <param name="Times">How often it surely runs by then.</param>
internal sealed record Unaided(NamedLocation NamedLocation, Operation Operation, double Times);

/// <summary>A receive that is left pending, the race that it lost, and a receive that it robs.</summary>
internal sealed record LostRace(NamedLocation Receive, NamedLocation Race, Location Robbed);

/// <summary>A sender's completion, and another's send that can come after it.</summary>
internal sealed record CutOff(NamedLocation Completion, NamedLocation Send, Location? Spawn);

/// <summary>The attempts to send whose answer nobody reads, and what is known of how full the channel gets.</summary>
/// <param name="MostSends">Infinite if there is no known bound.</param>
/// <param name="IsSizedForItsItems">A loop fills it up to its capacity, as a pool is filled.</param>
/// <param name="IsSignal">All its messages are one constant.</param>
internal sealed record Refusals(IReadOnlyList<Unheeded> Attempts, double MostSends, bool IsSizedForItsItems, bool IsSignal);

/// <param name="FindsRoom">It is the first send, or follows a receive that made room for it.</param>
/// <param name="FeedsItself">A receive loop of the same channel runs it.</param>
internal sealed record Unheeded(NamedLocation NamedLocation, bool FindsRoom, bool FeedsItself);
