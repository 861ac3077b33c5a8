using Topology.Analyzer.Reports;
using Topology.Oracle.Calculus;
using Topology.Oracle.Printing;

namespace Topology.Oracle.Checking;

/// <summary>A trial and the judgement for which it is kept.</summary>
internal sealed record Counterexample(Trial Trial, Judgement Judgement)
{
    /// <summary>Equal for two shrunk programs that are made of the same things, and so probably show the same fault.</summary>
    public string Kind => string.Join(' ', Trial.Specimen.Whole.Lets.Where(let => let.Side is null).Select(let => $"{let.Form}")
        .Concat(Trial.Printed.Flourishes.Select(decision => decision.Topic)).Distinct().Order().Prepend($"{Judgement.Outcome}"));

    public override string ToString() => $"// Seed {Trial.Spelling.Seed}. {Judgement}\n{Trial.Printed.Text}";
}

/// <summary>
/// Makes one simplification after another while the outcome stays. CsCheck shrinks by generating afresh,
/// which suits cheap properties; here a failure is too rare and a trial too dear for that.
/// </summary>
internal static class Shrinker
{
    public static Counterexample Shrink(Trial trial, Judgement judgement, Analysis analysis)
    {
        var best = new Counterexample(trial, judgement);
        bool Accept(Specimen specimen, Spelling spelling)
        {
            var simpler = new Trial(specimen, spelling);
            var same = specimen.IsWellScoped ? simpler.Judge(analysis).Find(other => IsAlike(judgement, other)) : null;
            if (same is not null && Compiler.FirstError(simpler.Compilation) is null)
            {
                best = new Counterexample(simpler, same);
                return true;
            }

            return false;
        }

        for (Counterexample? before = null; before != best;)
        {
            before = best;
            _ = best.Trial.Specimen.IsLibrary && Accept(best.Trial.Specimen with { IsLibrary = false }, best.Trial.Spelling);
            foreach (var name in best.Trial.Specimen.Whole.Lets.Select(let => let.Name).Reverse().ToList())
            {
                _ = Simplifications(best.Trial.Specimen, name).Any(specimen => Accept(specimen, best.Trial.Spelling));
            }

            foreach (var decision in best.Trial.Printed.Flourishes)
            {
                Accept(best.Trial.Specimen, best.Trial.Spelling with { Plain = best.Trial.Spelling.Plain.Add(decision) });
            }
        }

        return best;
    }

    private static bool IsAlike(Judgement original, Judgement other) =>
        (other.Outcome, other.Site, other.Side) == (original.Outcome, original.Site, original.Side)
        && (original.IsFault || (other.Seen.Verdict == Verdict.None) == (original.Seen.Verdict == Verdict.None));

    /// <summary>
    /// The program without the step; with one of its blocks or its callee's body in its place; with an earlier
    /// variable in the place of its own.
    /// </summary>
    private static IEnumerable<Specimen> Simplifications(Specimen specimen, Variable name)
    {
        var lets = specimen.Statics.Lets.Concat(specimen.Main.Lets).ToList();
        if (lets.Find(let => let.Name == name) is not { } step)
        {
            yield break;
        }

        Specimen Replace(params Let[] steps) => specimen.Rewrite(let => let.Name == name ? steps : [let]);
        yield return Replace();
        foreach (var block in step.Blocks.Where(block => step.Form is not (Form.Class or Form.Lambda) && block.Body.Length > 0))
        {
            yield return Replace(block.Body);
        }

        if (step.Form == Form.Apply && lets.Find(let => let.Name == step.Operands[0]) is { Form: Form.Lambda, Blocks: [var body] } function)
        {
            var inlined = Replace(body.Body).Rewrite(let => let.Name == function.Name ? [] : [let]);
            inlined = body.Parameters is [var parameter] ? Rename(inlined, parameter, step.Operands[1]) : inlined;
            yield return body.Result is { } result ? Rename(inlined, name, result) : inlined;
        }

        if (name.Sort != Sort.Unit && name.Sort != Sort.Class)
        {
            foreach (var earlier in lets.TakeWhile(let => let.Name != name).Where(let => let.Name.Sort == name.Sort))
            {
                yield return Rename(Replace(), name, earlier.Name);
            }
        }
    }

    private static Specimen Rename(Specimen specimen, Variable old, Variable substitute)
    {
        Variable Renamed(Variable variable) => variable == old ? substitute : variable;
        return specimen.Rewrite(let => [let with
        {
            Operands = Array.ConvertAll(let.Operands, Renamed),
            Blocks = Array.ConvertAll(let.Blocks, block => block.Result is { } result ? block with { Result = Renamed(result) } : block),
        }]);
    }
}
