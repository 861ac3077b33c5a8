using Topology.Runtime.Evidence.Scripts;

namespace Topology.Runtime.Interleaving;

/// <summary>No schedule commits half a transaction or misses a commit: each run is one that the specification allows.</summary>
public sealed class ThenRaceTests
{
    private static readonly Kind[] General = [Kind.ManyToMany, Kind.ManyToMany, Kind.ManyToMany];

    private static readonly Dictionary<string, Script> Races = new()
    {
        ["a commit and a cancellation of each party"] = new(General,
        [
            [new Arrive(Both(new Send(0, 1), new Receive(1)))],
            [new Arrive(Both(new Receive(0), new Send(1, 2))), new Cancel(0), new Cancel(1)],
        ]),
        ["a commit and a partner's other branch"] = new(General,
        [
            [new Arrive(new Choose(new Send(0, 1), new Send(2, 2)))],
            [new Arrive(Both(new Receive(0), new Receive(1)))],
            [new Arrive(new Send(1, 3), Call.Plain), new Arrive(new Receive(2), Call.Try)],
        ]),
        ["a commit and a plain partner's cancellation"] = new(General,
        [
            [new Arrive(new Send(0, 1), Call.Plain)],
            [new Arrive(Both(new Receive(0), new Receive(1)))],
            [new Arrive(new Send(1, 2), Call.Plain), new Cancel(0)],
        ]),
        ["two commits that want one transaction"] = new(General,
        [
            [new Arrive(new Choose(Both(new Send(0, 1), new Send(0, 2)), Both(new Send(1, 3), new Send(1, 4))))],
            [new Arrive(Both(new Receive(0), new Receive(0))), new Arrive(Both(new Receive(1), new Receive(1)))],
        ]),
        ["a commit and a completion"] = new(General,
        [
            [new Arrive(new Send(0, 1), Call.Plain)],
            [new Arrive(Both(new Receive(0), new Send(1, 2))), new Arrive(new Receive(1), Call.Plain), new Complete(0)],
        ]),
        ["all arrive at once on fast paths"] = new([Kind.OneToOne, Kind.OneShot, Kind.FanIn],
        [
            [
                new Arrive(new Send(0, 1), Call.Plain),
                new Arrive(Both(new Receive(0), new Send(1, 2))),
                new Arrive(new Choose(Both(new Receive(1), new Send(2, 3)), new Send(2, 4))),
                new Arrive(Both(new Receive(2), new Always())),
            ],
        ]),
    };

    public static TheoryData<string> RaceNames => [.. Races.Keys];

    [Theory, MemberData(nameof(RaceNames))]
    public void A_commit_is_all_or_nothing_under_every_explored_schedule(string race) =>
        Faults.None(FindFault(Races[race], new Explorer(Effort.Times(500))));

    [Fact]
    public void Generated_scripts_end_as_specified()
    {
        for (var seed = 0; seed < Effort.Times(40); seed++)
        {
            // Coyote does not control Task.ContinueWith, which the gate needs.
            var script = new ScriptGenerator(seed, isParallel: true, usesGate: false).Generate();
            Faults.None(FindFault(script, new Explorer(Schedules: 6) { Seed = 1000 * (uint)seed }));
        }
    }

    [Fact]
    public void A_half_commit_from_a_torn_reservation_is_caught()
    {
        using var planted = Interlocked.Tear("Sync.Reservation");
        Assert.NotNull(FindFault(Races["a commit and a partner's other branch"], new Explorer(Schedules: 5000)));
    }

    private static Then Both(Term first, Term second) => new(first, second, second);

    private static string? FindFault(Script script, Explorer explorer)
    {
        // The specification runs afterwards, where the explorer does not slow it down, and once for each way of ending.
        Dictionary<string, string[]> seen = [];
        var fault = explorer.FindFault(() =>
        {
            var run = new ScriptRun(script);
            var endings = run.RunAsync().GetAwaiter().GetResult();
            seen[string.Join("], [", endings)] = endings;
        });
        fault ??= seen.Where(ending => !Specification.Allows(script, ending.Value)).Select(ending => $"[{ending.Key}]").FirstOrDefault();
        return fault is null ? null : $"{script}\n{explorer}\n{fault}";
    }
}
