using Microsoft.Coyote;
using Microsoft.Coyote.Logging;
using Microsoft.Coyote.Rewriting;
using Microsoft.Coyote.SystematicTesting;

namespace Topology.Runtime.Interleaving;

/// <summary>Runs a scenario under Coyote's scheduler, once for each schedule. The same arguments give the same schedules.</summary>
internal sealed record Explorer(int Schedules)
{
    // Coyote's priority strategies let a spinning thread keep the core until this many steps have passed.
    private const uint UnfairSteps = 400;
    private const uint MaxSteps = 50_000;

    // Only for a thread that blocks on something Coyote does not control, so it can allow for a crowded machine.
    private const uint StallMilliseconds = 60_000;

    static Explorer() => OneCore.Confine();

    /// <summary>Whether threads are also switched at plain fields, and not only at volatile, atomic and blocking operations.</summary>
    public bool SwitchesAtFields { get; init; }

    public uint Seed { get; init; }

    /// <summary>Explores a scenario that must end, and must not throw.</summary>
    /// <returns>The first fault, or null.</returns>
    public string? FindFault(Action scenario) => Explore(scenario, afterEach: report => report.NumOfFoundBugs == 0).FirstOrDefault();

    /// <summary>Explores a scenario whose threads may be left waiting.</summary>
    /// <param name="scenario">Runs once for each schedule.</param>
    /// <param name="goOn">Called when the scenario has ended, or all its threads wait for good.</param>
    /// <returns>The first fault other than that, or null.</returns>
    public string? FindFault(Action scenario, Func<bool> goOn) =>
        Explore(scenario, afterEach: report => report.BugReports.All(IsDeadlock) && goOn()).FirstOrDefault(bug => !IsDeadlock(bug));

    private static bool IsDeadlock(string bug) => bug.StartsWith("Deadlock detected", StringComparison.Ordinal);

    private HashSet<string> Explore(Action scenario, Func<TestReport, bool> afterEach)
    {
        Assert.True(RewritingEngine.IsAssemblyRewritten(typeof(Chan).Assembly), "The build did not run 'coyote rewrite'.");
        var configuration = Configuration.Create()
            .WithTelemetryEnabled(false)
            .WithTestingIterations((uint)Schedules)
            .WithTestIterationsRunToCompletion()
            .WithRandomGeneratorSeed(Seed)
            .WithMemoryAccessRaceCheckingEnabled(SwitchesAtFields)
            .WithMaxSchedulingSteps(SwitchesAtFields ? 4 * UnfairSteps : UnfairSteps, MaxSteps)
            .WithFailureOnMaxStepsBoundEnabled()
            .WithDeadlockTimeout(StallMilliseconds)
            .WithTraceAnalysisEnabled(false)
            .WithPartiallyControlledConcurrencyAllowed(false)
            .WithPartiallyControlledDataNondeterminismAllowed(false);
        using var engine = TestingEngine.Create(configuration, scenario);
        using var silence = new MemoryLogger(VerbosityLevel.None);
        engine.SetLogger(silence);

        // The engine's Stop returns while a schedule is still being wound up. This exception ends its loop cleanly.
        var goesOn = true;
        engine.RegisterStartIterationCallBack(schedule =>
        {
            if (schedule > 0 && !(goesOn = afterEach(engine.TestReport)))
            {
                throw new TaskCanceledException();
            }
        });
        engine.Run();
        if (goesOn)
        {
            afterEach(engine.TestReport);
        }

        var report = engine.TestReport;
        var uncontrolled = report.UncontrolledInvocations.Select(call => $"Coyote does not control {call}.");
        return [.. uncontrolled, .. report.InternalErrors, .. report.BugReports];
    }
}
