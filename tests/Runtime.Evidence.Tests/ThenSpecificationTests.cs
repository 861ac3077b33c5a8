using Topology.Runtime.Evidence.Clients;
using Topology.Runtime.Evidence.Scripts;

namespace Topology.Runtime.Evidence;

/// <summary>Random programs with <c>Then</c> and choice end as the <see cref="Specification"/> allows.</summary>
public sealed class ThenSpecificationTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Random_scripts_end_as_specified(bool isParallel)
    {
        var (scripts, withLongCommits) = (Effort.Times(1500), 0);
        for (var seed = 0; seed < scripts; seed++)
        {
            var script = new ScriptGenerator(seed, isParallel, usesGate: true).Generate();
            var run = new ScriptRun(script);
            var endings = await run.RunAsync().WaitAsync(Threads.Deadline);
            Assert.True(Specification.Allows(script, endings), $"Seed {seed}: {run.Describe(endings)}");
            withLongCommits += endings.Any(ending => ending.Count(letter => letter is '!' or '?') > 1) ? 1 : 0;

            // A branch that throws for its completed channel is spared its abort action, and leaves no trace to count.
            var happened = endings.Sum(ending => ending.Count(letter => letter == '^'));
            Assert.True(
                endings.Contains(Endings.Closed) || SpinWait.SpinUntil(() => run.Unaborted == happened, Threads.Deadline),
                $"Seed {seed}: {run.Unaborted} abort actions did not run in {run.Describe(endings)}");
        }

        Assert.True(withLongCommits > scripts / 4, $"Only {withLongCommits} of {scripts} scripts committed a party of several steps.");
    }

    [Fact]
    public async Task A_planted_half_commit_is_caught()
    {
        // The sender's message is taken, and the receiver is then cancelled in its second step.
        var second = new Receive(1);
        var script = new Script(
            [Kind.ManyToMany, Kind.ManyToMany],
            [[new Arrive(new Send(0, Id: 1), Call.Plain)], [new Arrive(new Then(new Receive(0), second, second))]]);
        Assert.True(Specification.Allows(script, await new ScriptRun(script).RunAsync()));
        Assert.False(Specification.Allows(script, await new ScriptRun(script) { CommitsEachStep = true }.RunAsync()));
    }

    [Fact]
    public void A_commit_that_is_left_undone_is_caught()
    {
        var script = new Script(
            [Kind.ManyToMany],
            [[new Arrive(new Then(new Receive(0), new Always(), new Always()))], [new Arrive(new Send(0, Id: 1), Call.Try)]]);
        Assert.True(Specification.Allows(script, ["0?10 ", "0!10 "]));
        Assert.False(Specification.Allows(script, [Endings.Cancelled, Endings.Refused]));
    }
}
