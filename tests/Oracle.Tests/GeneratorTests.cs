using Topology.Analyzer.Reports;
using Topology.Oracle.Calculus;
using Topology.Oracle.Checking;

namespace Topology.Oracle;

public sealed class GeneratorTests
{
    private static readonly List<Trial> s_trials = [.. SoundnessTests.Trials];

    [Fact]
    public void Every_program_compiles() => Assert.All(s_trials, trial =>
    {
        if (Compiler.FirstError(trial.Compilation) is { } error)
        {
            Assert.Fail($"// Seed {trial.Spelling.Seed}. {error}\n{trial.Printed.Text}");
        }
    });

    [Fact]
    public void A_seed_always_gives_the_same_program() =>
        Assert.All(s_trials.Take(20), trial => Assert.Equal(trial.Printed.Text, Trial.Of(trial.Spelling.Seed).Printed.Text));

    [Fact]
    public void Every_form_of_the_calculus_is_generated() =>
        Assert.Empty(Enum.GetValues<Form>().Except(s_trials.SelectMany(trial => trial.Specimen.Whole.Lets).Select(let => let.Form)));

    [Theory]
    [InlineData("padding")]
    [InlineData("idle await")]
    [InlineData("delegated join")]
    [InlineData("WhenAny")]
    [InlineData("state")]
    [InlineData("deconstruction")]
    [InlineData("by hand")]
    public void A_rare_spelling_is_printed(string topic) =>
        Assert.Contains(s_trials.SelectMany(trial => trial.Printed.Flourishes), decision => decision.Topic == topic);

    [Fact]
    public void Threads_share_a_channel_in_most_programs_and_are_often_ordered_and_often_not()
    {
        var shared = s_trials.Select(trial =>
        {
            var behaviour = new Behaviour(trial.Specimen, runs: 16);
            return trial.Specimen.Whole.Lets.SelectMany(let => Enum.GetValues<Side>().Select(side => behaviour[let.Name.Id, side]))
                .Where(seen => seen.SharedByThreads)
                .ToList();
        }).ToList();
        double Share(Predicate<Observation> property) => shared.Count(sides => sides.Exists(property)) / (double)shared.Count;

        Assert.InRange(Share(_ => true), 0.85, 1);
        Assert.InRange(Share(seen => seen.Verdict == Verdict.Single), 0.3, 0.7);
        Assert.InRange(Share(seen => seen.Verdict == Verdict.Many), 0.3, 0.7);
    }
}
