using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>Finds a receive loop that something waits for, that only completion ends, and whose channel may never be completed.</summary>
internal static class Hangs
{
    public static Hang? Find(Survey survey)
    {
        if (survey.Escapes(Ends.Both) || !survey.Operations.Any(touch => touch.Side == Ends.Send))
        {
            return null;
        }

        var completes = survey.Operations.Any(touch => touch.Kind == Operation.Complete);
        foreach (var (_, step) in survey.Steps)
        {
            if (Survey.Direct(step).FirstOrDefault(touch => touch.WaitsForMessage) is not { } loop
                || step.Node.Instruction is Sync
                || !survey.LoopsUntilCompletion(step))
            {
                continue;
            }

            var search = new Detours(survey, WaitsFor(step, survey));
            if (completes && search.Find() is { } detour)
            {
                return new Hang(NamedLocation.Of(loop), detour);
            }

            if (!completes && ExpectsCompletion(step) && survey.Roots.Any(search.Waits) && SendersEnd(survey))
            {
                return new Hang(NamedLocation.Of(loop), null);
            }
        }

        return null;
    }

    private static bool ExpectsCompletion(Step loop) =>
        loop.Node.Instruction is not Operate { Operation: Operation.Receive } || Source.Catches(loop.Node, "ChannelClosedException");

    /// <summary>The nodes that do not end before the loop does: the loop, what waits for it, what waits for that, and so on.</summary>
    private static HashSet<Node> WaitsFor(Step loop, Survey survey)
    {
        var steps = survey.Steps.Select(at => at.Step).ToList();
        var calls = steps.SelectMany(Survey.Entered, (step, callee) => (step, callee))
            .ToLookup(call => call.callee.Body, call => call.step);
        IEnumerable<Node> Outer(Node wait) => calls[wait.Body]
            .Where(call => wait.Body.Kind != BodyKind.Iterator || survey.LoopsUntilCompletion(call))
            .SelectMany(call => survey.UsesOf(call).Waits);

        var completions = steps.Where(step => Survey.Direct(step).Any(touch => touch.Member == "Completion"));
        return [.. completions.Append(loop).SelectMany(step => survey.UsesOf(step).Waits).Reach(Outer)];
    }

    private static bool SendersEnd(Survey survey)
    {
        static bool IsTick(Step step) => step.Node.Instruction is Call { Callee.Method.Name: "WaitForNextTickAsync" };
        bool ComesToAnEnd(Step step) => survey.Routes.CanReturn(step) && !survey.Routes.LoopOf(step, Routes.Normal).Any(IsTick)
            && (Survey.Direct(step).Any() || Survey.Entered(step).Any());

        return !survey.Roots.Any(root => root.Repeats && root.Operations.Any(touch => touch.Side == Ends.Send))
            && survey.Steps.Select(at => at.Step).Where(step => survey.Uses(step, Ends.Send)).All(ComesToAnEnd);
    }
}
