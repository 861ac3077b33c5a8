using Topology.Analyzer.Flow;
using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>
/// TOPO102: finds a run in which the senders end without completing the channel, while something waits for a receive.
/// One search is made for each receive that can wait without a deadline, and one for a reader that is handed out.
/// </summary>
/// <param name="receive">Null for the receives of code out of sight.</param>
internal sealed class SkippedCompletionSearch(ChannelUsage usage, ProgramPoint? receive, HashSet<Node> waits) : FailedRunSearch(usage, waits)
{
    private readonly Cancellation _cancellation = receive is null ? Cancellation.Never : usage.Shared.Tokens.Of(receive);
    private readonly bool _needsCompletion = receive is null || Loops.EndsOnlyByCompletion(receive);
    private readonly NormalCompletions _normal = new(waits);

    private NamedLocation? Receive => receive?.Direct.Select(NamedLocation.Of).First();

    public static EndlessWait? Find(ChannelUsage usage)
    {
        // Whoever holds the sending end may complete the channel.
        if (usage.Escapes(Ends.Send) || !usage.Uses(Ends.Send))
        {
            return null;
        }

        var completionTasks = usage.Starts.Where(start => start.Operation.Member == "Completion").Select(start => start.Point);
        var searches =
            from start in usage.Starts
            where start.Operation.WaitsForMessage && start.Point.Instruction is not Sync && !start.Point.Uses.Waits.IsEmpty
            where usage.Shared.Tokens.Of(start.Point) != Cancellation.ByDeadline
            group start.Point by start.Operation.Node into copies
            select new SkippedCompletionSearch(usage, copies.First(), usage.WaitsFor(copies.Concat(completionTasks)));
        return searches.Concat(usage.Escapes(Ends.Receive) ? [new SkippedCompletionSearch(usage, null, [])] : [])
            .Select(search => search.Find()).FirstOrDefault(wait => wait is not null);
    }

    protected override bool Rescues(ProgramPoint point) => RescuesUnaware(point)
        || (!_needsCompletion && SendCounts.Sends(point))
        || (Shutdown.Notifies(point.Node) && MayBeEndedByOthers);

    protected override bool IsRescuedAnyway(ProgramPoint call, IEnumerable<ProgramPoint> unaware) =>
        HasEarlierCompleter(call) || unaware.Any(point => !IsWait(point.Node) && RescuesUnaware(point));

    protected override bool StrandsOnReturn(FrameGraph graph, bool isUnobserved) =>
        Usage.Roots.Any(root => root.Graph == graph && (isUnobserved || !root.Repeats))
        && (receive is null || Usage.Roots.Any(root => root.Repeats && root.Graph != graph && WaitsWithoutEnding(root)));

    /// <summary>A cancellation, or a message to the owner, can end the wait: by the receive's token or by the owner's shutdown.</summary>
    private bool MayBeEndedByOthers =>
        _cancellation != Cancellation.Never || Usage.Roots.Any(root => root.Repeats && root.Operations.Any(IsCompletion));

    private static bool IsCompletion(ChannelOperation operation) => operation.Kind == Operation.Complete;

    private static List<Location> CompletionsAt(IEnumerable<ProgramPoint> points) => [.. points
        .Where(point => point.Direct.Any(IsCompletion)).Select(point => point.Node.Location).Distinct().OrderBy(place => place.SourceSpan.Start)];

    private bool RescuesUnaware(ProgramPoint point) =>
        MayComplete(point) || Shutdown.EndsProcess(point.Node) || (MayBeEndedByOthers && !point.May(Operation.Complete) && Usage.Shared.Shutdown.Stops(point.Node));

    /// <summary>A receiver that completes the channel only when it fails or has ended cannot end its own wait.</summary>
    private bool MayComplete(ProgramPoint point) =>
        point.May(Operation.Complete) && (!point.Operations.Any(operation => operation.WaitsForMessage) || _normal.At(point));

    /// <summary>Whether the channel may have been completed before the point, or be completed by something that was started before it.</summary>
    private bool HasEarlierCompleter(ProgramPoint point) =>
        Walk.After(point.Graph.Working.Where(MayComplete), Walk.All).Contains(point);

    private bool WaitsWithoutEnding(Root root) => root.Graph is { } graph && !root.Operations.Any(IsCompletion)
        && graph.Points.Exists(point => IsWait(point.Node) && !Usage.Shared.Shutdown.IsUnderWayAt(point.Node));

    private EndlessWait? Find() => (_needsCompletion ? Usage.Graphs.Select(Skipped).Append(Missing()) : [])
        .Concat(Usage.Graphs.Select(SenderDies)).FirstOrDefault(wait => wait is not null);

    /// <summary>
    /// Whether a root that does not lead to the frame completes the channel by itself. A method such as <c>Dispose</c> does
    /// not count: its caller cannot know that the time has come.
    /// </summary>
    private bool IsCompletedElsewhere(FrameGraph graph) => graph.SelfAndCallers.ToList() is var above
        && Usage.Roots.Where(root => above.Contains(root.Graph!)).ToList() is var own
        && own.SelectMany(root => root.RivalsIn(Usage)).Except(own).Any(rival => !rival.IsCalledAtWill && rival.Operations.Any(IsCompletion)
            && (rival.Graph is null || rival.Graph.Working.Exists(MayComplete)));

    /// <summary>The run in which an exception or a <c>return</c> leaves the frame on its way to a completion.</summary>
    private EndlessWait? Skipped(FrameGraph graph)
    {
        var completers = graph.Working.FindAll(MayComplete);
        if (completers.Count == 0 || IsCompletedElsewhere(graph) || Usage.Inactive.MayRescue(graph))
        {
            return null;
        }

        var covered = new HashSet<ProgramPoint>(Walk.After(completers, Walk.All));
        var ahead = Walk.Before(completers, graph.Points, Walk.Normal);

        // A throw statement leads to no completion itself, but the branch that it is in does. The token that ends the sender
        // is taken to be the receive's own, if that has one.
        var thrown =
            from point in graph.NormalPoints
            where point.HasChannel && !covered.Contains(point) && !completers.Contains(point) && !IsWait(point.Node)
            where ahead.Contains(point) || (!point.CanReturn && ahead.Count > 0)
            let failure = FailureAt(point, countsCancellation: _cancellation == Cancellation.Never)
            where failure is not null
            select new EndlessWait(MissedCompletion.SkippedByException, Receive, CompletionsAt(completers), failure.Cause, point.Node.Location);
        return thrown.FirstOrDefault() ?? Returned(graph, completers);
    }

    private EndlessWait? Returned(FrameGraph graph, List<ProgramPoint> completers)
    {
        var completions = completers.Where(point => point.Direct.Any(IsCompletion)).Select(point => point.Node)
            .OrderBy(node => node.Location.SourceSpan.Start).ToList();

        // Where several runs share the frame, one that returns early may be leaving the work to another.
        return completions is [.., var last] && !Usage.Facts.IsInBranch(last) && graph.Creation is null
            && graph.Awaited.Any(operation => operation.Side == Ends.Send)
            && (graph.FollowsOneInstance || Usage.VerdictOn(Ends.Send).IsProved())
            && Walk.From([graph.Entry], Walk.Normal, RescuesUnaware).Any(point => point.IsExit)
            && NodeFacts.ReturnBefore(completions) is { } exit
            && !(_cancellation != Cancellation.Never && graph.Points.Exists(Loops.TestsToken))
            && StrandsAfterReturn(graph)
                ? new(MissedCompletion.SkippedByReturn, Receive, CompletionsAt(completers), new("a return", graph.Body.Name, exit), exit)
                : null;
    }

    /// <summary>The run in which nothing goes wrong, and still nothing completes the channel before the wait.</summary>
    private EndlessWait? Missing()
    {
        if (receive is null || Usage.Points.Any(point => IsWait(point.Node) && point.Loop.Any(member => member != point && member.May(Operation.Complete)))
            || receive.Loop.Any(member => member.May(Operation.Complete))
            || (receive.Instruction is Operate { Operation: Operation.Receive } && !NodeFacts.CatchesAround(receive.Node).Any(ExceptionType.NamesClosedChannel)))
        {
            return null;
        }

        bool Completes(Root root) => root.Operations.Any(IsCompletion) && (root.Graph is null || _normal.In(root.Graph));
        var hanging = Usage.Roots.FirstOrDefault(root => root.Graph is { } graph && graph.Points.Exists(point => IsWait(point.Node))
            && !Completes(root) && root.RivalsIn(Usage).All(rival => !rival.Operations.Any(IsCompletion)));
        if (hanging is null)
        {
            return null;
        }

        // A loop with a token and no completion is meant to run until it is cancelled. A finally block may only be tidying up.
        var late = Usage.Points.Where(point => point.Direct.Any(hanging.Operations.Contains) && point.Direct.Any(IsCompletion))
            .GroupBy(point => point.Node.Location).Where(copies => copies.All(point => point.Graph.NormalPoints.Contains(point)))
            .Select(copies => copies.Key).ToList();
        return (late.Count > 0 || _cancellation == Cancellation.Never) && SendersEnd() && !Usage.Inactive.May(Operation.Complete)
            ? new EndlessWait(late.Count > 0 ? MissedCompletion.AfterTheWait : MissedCompletion.Forgotten, Receive, late)
            : null;
    }

    private bool SendersEnd()
    {
        static bool RunsUntilStopped(ProgramPoint point) =>
            point.Instruction is Call { Callee.Method.Name: "WaitForNextTickAsync" } || Loops.TestsToken(point);
        static bool ComesToAnEnd(ProgramPoint point) =>
            point.CanReturn && !point.Loop.Any(RunsUntilStopped) && (!point.Direct.IsEmpty || point.Callees.Count > 0);

        return !Usage.Roots.Any(root => root.Repeats && root.Operations.Any(operation => operation.Side == Ends.Send))
            && Usage.Points.Where(point => point.MayUse(Ends.Send)).All(ComesToAnEnd);
    }

    /// <summary>The run in which an exception ends the loop that does all the sending.</summary>
    private EndlessWait? SenderDies(FrameGraph graph)
    {
        var sends = Usage.Operations.Keep(operation => operation.SendsMessage);
        var loop = graph.Working.Where(point => point.AwaitsInLoop(Ends.Send)).Select(point => point.Loop)
            .FirstOrDefault(loop => sends.All(send => loop.Any(member => member.Awaited.Contains(send))));
        var isOnlySender = loop is not null && (Usage.VerdictOn(Ends.Send).IsProved()
            || (graph.FollowsOneInstance && graph.SelfAndCallers.SelectMany(above => above.Callers).All(call => call.Loop.Count == 0)
                && Usage.VerdictOn(Ends.Send) != Verdict.Many && !Usage.Roots.Any(root => root.Repeats && root.Operations.Overlaps(sends))));
        if (!isOnlySender || loop!.Any(member => member.MayUse(Ends.Receive)) || IsCompletedElsewhere(graph) || HasEarlierCompleter(loop!.First())
            || Usage.Inactive.MayRescue(graph))
        {
            return null;
        }

        return (
            from point in Loops.WithThrowingBranches(loop!)
            let failure = FailureAt(point, countsCancellation: false)
            where failure is not null && !Restarts(point)
            select new EndlessWait(MissedCompletion.SenderDies, Receive, [], failure.Cause)).FirstOrDefault();
    }

    /// <summary>Whether a handler of the point, in its frame or in a caller, may lead back to the sends.</summary>
    private static bool Restarts(ProgramPoint point) => Walk.From(point.OnThrow is { } handler ? [handler] : [], Walk.Written).Any(SendCounts.Sends)
        || point.Graph.SelfAndCallers.SelectMany(above => above.Callers).Any(call => call.LoopWithHandlers.Count > call.Loop.Count);
}
