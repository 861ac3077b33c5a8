using System.CommandLine;
using Topology.Oracle.Checking;

namespace Topology.Oracle;

/// <summary>Checks a range of seeds. The exit code is 1 if the analysis is unsound, misses a channel or throws.</summary>
internal static class OracleCommand
{
    private static int Main(string[] args)
    {
        var first = Number("--first", "The first seed.", 0, least: 0);
        var count = Number("--count", "How many programs to check.", 100_000, least: 1);
        var threads = Number("--threads", "How many programs to check at once.", Environment.ProcessorCount, least: 1);
        var shrink = Number("--shrink", "How many programs to shrink for each outcome shown.", 10, least: 0);
        var show = new Option<Outcome[]>("--show")
        {
            Description = "Outcomes to show beside the faults.",
            AllowMultipleArgumentsPerToken = true,
        };
        var print = new Option<bool>("--print") { Description = "Print the programs instead of checking them." };
        var command = new RootCommand("Holds the analyzer to the semantics on generated programs.")
        {
            first, count, threads, shrink, show, print,
        };
        command.SetAction(given =>
        {
            var (start, programs) = (given.GetValue(first), given.GetValue(count));
            return given.GetValue(print)
                ? Print(start, programs)
                : Check(start, programs, given.GetValue(threads), given.GetValue(shrink), given.GetValue(show) ?? []);
        });
        return command.Parse(args).Invoke();
    }

    private static Option<int> Number(string name, string description, int byDefault, int least)
    {
        const int Most = 1_000_000_000;
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => byDefault };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out var value) && (value < least || value > Most))
            {
                result.AddError($"{name} must be between {least} and {Most}.");
            }
        });
        return option;
    }

    private static int Print(int first, int count)
    {
        foreach (var trial in Enumerable.Range(first, count).Select(Trial.Drawn))
        {
            Console.WriteLine($"// Seed {trial.Spelling.Seed}. {Compiler.FirstError(trial.Compilation)}\n{trial.Printed.Text}");
        }

        return 0;
    }

    private static int Check(int first, int count, int threads, int shrink, Outcome[] shown)
    {
        var campaign = new Campaign(first, count, Trial.Analyzer, threads, Console.Error);
        Console.WriteLine(campaign);
        foreach (var outcome in shown.Union([Outcome.Unsound, Outcome.Missed, Outcome.Crash]))
        {
            foreach (var counterexample in campaign.Counterexamples(outcome, shrink))
            {
                Console.WriteLine(counterexample);
            }
        }

        return campaign.Results.Any(result => result.Judgement.IsFault) ? 1 : 0;
    }
}
