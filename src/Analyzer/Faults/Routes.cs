using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>The edges of a frame that a walk may take.</summary>
internal delegate IEnumerable<Step> Edges(Step step);

/// <summary>Walks the steps of a frame, within a budget.</summary>
internal sealed class Routes(Budget budget)
{
    public Budget Budget => budget;

    public static IEnumerable<Step> All(Step step) => step.Successors;

    /// <summary>The edges of a run in which nothing throws.</summary>
    public static IEnumerable<Step> Normal(Step step) =>
        Array.Exists(step.Next, next => next.Node.IsHandler) ? step.Next.Where(next => !next.Node.IsHandler) : step.Next;

    /// <summary>The edges of a run in which only <c>throw</c> statements throw.</summary>
    public static IEnumerable<Step> Written(Step step) => step.Next;

    public static bool IsExit(Step step) => step.Node == step.Node.Body.Exit;

    public static bool EndsProcess(Step step) =>
        step.Node.Instruction is Call { Callee.Method: { Name: "Exit" or "FailFast" } method }
        && method.ContainingType.Is("System.Environment");

    /// <summary>The steps and all that follows them. The walk arrives at a barrier, but does not pass it.</summary>
    public IEnumerable<Step> From(IEnumerable<Step> start, Edges edges, Func<Step, bool>? barrier = null) => start.Reach(step =>
    {
        budget.Spend();
        return barrier?.Invoke(step) is true ? [] : edges(step);
    });

    /// <summary>As <see cref="From"/>, but a starting step counts only if it is reached again.</summary>
    public IEnumerable<Step> After(IEnumerable<Step> start, Edges edges, Func<Step, bool>? barrier = null) =>
        From(start.SelectMany(step => edges(step)), edges, barrier);

    /// <summary>The steps of the frame from which one of the ends can be reached.</summary>
    public HashSet<Step> Before(IEnumerable<Step> ends, IEnumerable<Step> among, Edges edges)
    {
        var previous = among.SelectMany(step => edges(step).Select(next => (next, step))).ToLookup(edge => edge.next, edge => edge.step);
        return [.. After(ends, step => previous[step])];
    }

    public bool Repeats(Step step, Edges edges) => After([step], edges).Contains(step);

    /// <summary>The steps that lie on a cycle with this one.</summary>
    public HashSet<Step> LoopOf(Step step, Edges edges) => Before([step], After([step], edges), edges);

    public bool CanReturn(Step step) => From([step], Normal).Any(IsExit);
}
