using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>For TOPO102: finds the run in which nothing goes wrong, and still nothing completes the channel before the wait.</summary>
internal sealed class MissingCompletionSearch(ChannelUsage usage, WaitingReceiver receiver)
{
    private IEnumerable<ProgramPoint> Completions =>
        usage.Starts.Where(start => start.Operation.Kind == Operation.Complete).Select(start => start.Point);

    public EndlessWait? Find()
    {
        bool CompletesInItsLoop(ProgramPoint wait) => wait.Loop.Any(member => member != wait && member.May(Operation.Complete));
        if (receiver is not { NeedsCompletion: true, Point: { } receive }
            || usage.Points.Where(receiver.Waits.Contains).Append(receive).Any(CompletesInItsLoop))
        {
            return null;
        }

        return (AfterTheSenders(receive) ?? InShutdown(receive)) is { } late && !usage.Inactive.May(Operation.Complete)
            ? new EndlessWait(late.Count > 0 ? MissedCompletion.AfterTheWait : MissedCompletion.Forgotten, receiver.Place, late)
            : null;
    }

    /// <summary>
    /// The completions that come too late for a root that waits for the loop once the senders are done; null if none waits so.
    /// </summary>
    private List<Location>? AfterTheSenders(ProgramPoint receive)
    {
        var expectsCompletion = receive.Instruction is not Operate { Operation: Operation.Receive }
            || NodeFacts.CatchesAround(receive.Node).Any(ExceptionType.NamesClosedChannel);
        bool Hangs(Root root) => root.Graph is { } graph && graph.Points.Exists(receiver.Waits.Contains)
            && !receiver.CompletesInTime(graph) && !root.RivalsIn(usage).Any(rival => rival.May(Operation.Complete));
        if (!expectsCompletion || usage.Roots.FirstOrDefault(Hangs) is not { } hanging)
        {
            return null;
        }

        // A loop with a token and no completion is meant to run until it is cancelled. A finally block may only be tidying up.
        var late = Completions.Where(point => point.Direct.Overlaps(hanging.Operations)).GroupBy(point => point.Node.Location)
            .Where(copies => copies.All(point => point.Graph.NormalPoints.Contains(point))).Select(copies => copies.Key).ToList();
        var mayWaitForSibling = usage.HasSiblings && receiver.Waits.CrossesBodies;
        return (late.Count > 0 ? !mayWaitForSibling : receiver.Cancellation == Cancellation.Never) && SendersEnd() ? late : null;
    }

    /// <summary>
    /// The completions that come too late for a shutdown that waits for a loop which it cannot cancel; null if none waits so.
    /// </summary>
    private List<Location>? InShutdown(ProgramPoint receive)
    {
        var completions = Completions.Select(point => point.Node).Distinct().ToList();
        bool Hangs(Node wait) => wait is { Instruction: Join, Body.Parent: null } && wait.Body != receive.Node.Body
            && (completions.Count > 0 || usage.Shared.Shutdown.IsUnderWayAt(wait))
            && completions.TrueForAll(completion => completion.Body == wait.Body && !completion.Later.Contains(wait))
            && receive.Graph.SelfAndCallers.SelectMany(graph => graph.Callers)
                .Any(spawn => !spawn.IsAwaited && spawn.Uses.Waits.Contains(wait));
        var hasToken = receiver.Cancellation != Cancellation.Never
            || receive.Loop.Any(member => Loops.TestsToken(member) || usage.Facts.TokensOf(member.Node).Count > 0);
        return !hasToken && receiver.Waits.Nodes.Any(Hangs) ? [.. completions.Select(node => node.Location).Distinct()] : null;
    }

    private bool SendersEnd()
    {
        static bool RunsUntilStopped(ProgramPoint point) =>
            point.Instruction is Call { Callee.Method.Name: "WaitForNextTickAsync" } || Loops.TestsToken(point);
        static bool ComesToAnEnd(ProgramPoint point) =>
            point.CanReturn && !point.Loop.Any(RunsUntilStopped) && (!point.Direct.IsEmpty || point.Callees.Count > 0);

        return !usage.Roots.Any(root => root.Repeats && root.Operations.Any(operation => operation.Side == Ends.Send))
            && usage.Points.Where(point => point.MayUse(Ends.Send)).All(ComesToAnEnd);
    }
}
