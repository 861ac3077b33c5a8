using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>The edges of a frame's graph that a walk may take.</summary>
internal delegate IEnumerable<ProgramPoint> Edges(ProgramPoint point);

/// <summary>Walks the graph of a frame, within the budget of the search.</summary>
internal static class Walk
{
    public static IEnumerable<ProgramPoint> All(ProgramPoint point) => point.OnThrow is { } handler ? [.. point.Next, handler] : point.Next;

    /// <summary>The edges of a run in which nothing throws.</summary>
    public static IEnumerable<ProgramPoint> Normal(ProgramPoint point) =>
        Array.Exists(point.Next, next => next.IsHandler) ? point.Next.Where(next => !next.IsHandler) : point.Next;

    /// <summary>The edges of a run in which only <c>throw</c> statements throw.</summary>
    public static IEnumerable<ProgramPoint> Written(ProgramPoint point) => point.Next;

    /// <summary>The points and all that follows them. The walk arrives at a barrier, but does not pass it.</summary>
    public static IEnumerable<ProgramPoint> From(IEnumerable<ProgramPoint> start, Edges edges, Func<ProgramPoint, bool>? barrier = null) =>
        start.Reach(point =>
        {
            point.Graph.Usage.Budget.Spend();
            return barrier?.Invoke(point) is true ? [] : edges(point);
        });

    /// <summary>As <see cref="From"/>, but a starting point counts only if it is reached again.</summary>
    public static IEnumerable<ProgramPoint> After(IEnumerable<ProgramPoint> start, Edges edges, Func<ProgramPoint, bool>? barrier = null) =>
        From(start.SelectMany(point => edges(point)), edges, barrier);

    /// <summary>Those of the given points from which one of the ends can be reached.</summary>
    public static HashSet<ProgramPoint> Before(IEnumerable<ProgramPoint> ends, IEnumerable<ProgramPoint> among, Edges edges)
    {
        var previous = among.SelectMany(point => edges(point), (point, next) => (point, next))
            .ToLookup(edge => edge.next, edge => edge.point);
        return [.. After(ends, point => previous[point])];
    }

    /// <summary>Whether a run without exceptions can get to the goal without passing a barrier.</summary>
    public static bool CanAvoid(ProgramPoint goal, Func<ProgramPoint, bool> barrier) =>
        From([goal.Graph.Entry], Normal, barrier).Contains(goal);
}
