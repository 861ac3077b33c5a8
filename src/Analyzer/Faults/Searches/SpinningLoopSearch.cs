using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>
/// TOPO113: finds a loop that drops the answer of <c>WaitToReadAsync</c> and has no other way to learn of the completion.
/// On a completed channel that call answers at once, so the loop never waits again.
/// </summary>
internal static class SpinningLoopSearch
{
    public static IReadOnlyList<UnreadWait> Find(ChannelUsage usage)
    {
        var found =
            from point in usage.Has(Operation.WaitToReceive) && usage.Has(Operation.Complete) ? usage.Points : []
            where point.May(Operation.WaitToReceive) && point.Loop.Count > 0
            from wait in point.Chains
            where wait.Operation.Kind == Operation.WaitToReceive && wait.Points.All(KeepsTaskToItself)
            where !wait.Points.Skip(1).Any(link => link.Loop.Count > 0) && IsAnswerDropped(wait, usage)
            where double.IsInfinity(Repetition.Most(point)) && !point.Loop.Any(member => CanNoticeCompletion(member, wait))
            from completion in usage.Starts.Where(start => LeavesLoopRunning(start.Point, point)).Take(1)
            select new UnreadWait(NamedLocation.Of(wait.Operation), NamedLocation.Of(completion.Operation));
        return [.. found.Concat(Repeated(usage)).FirstOfEach(one => one.Wait)];
    }

    /// <summary>The waits whose answer is read, but only leads round an outer loop and back to the wait.</summary>
    private static IEnumerable<UnreadWait> Repeated(ChannelUsage usage) =>
        from wait in usage.Has(Operation.Complete) ? usage.Points : []
        where wait.Loop.Count > 0 && wait.Direct is [{ Kind: Operation.WaitToReceive }] && double.IsInfinity(Repetition.Most(wait))
        where wait.Loop.All(member => !Loops.Leaves(member, wait.Loop) || Loops.TestsToken(member)) && ComesStraightBack(wait)
        where wait.Chains.First().Path.IsFixed(usage.Code) && !wait.Graph.SelfAndCallers.Any(above => Shutdown.IsServiceLoop(above.Body))
        where !wait.Loop.Any(Loops.TestsToken) || usage.Shared.Tokens.Of(wait) == Cancellation.ByCaller
        from completion in usage.Starts.Where(start => LeavesLoopRunning(start.Point, wait)).Take(1)
        select new UnreadWait(NamedLocation.Of(wait.Direct[0]), NamedLocation.Of(completion.Operation));

    /// <summary>Whether a way leads back to the wait past no call and no operation, as the way of a false answer does.</summary>
    private static bool ComesStraightBack(ProgramPoint wait) => Walk.After(
        wait.WaitPoints(),
        Walk.Normal,
        point => !Loops.TestsToken(point) && (point.Instruction is Join or Call or Store || !point.Operations.IsEmpty)).Contains(wait);

    private static bool KeepsTaskToItself(ProgramPoint call) => call.Uses.All.Any() && call.Uses.All.All(use => use.Body == call.Node.Body);

    /// <summary>Whether the answer is lost at the operation, or by a caller to which it is returned.</summary>
    private static bool IsAnswerDropped(CallChain wait, ChannelUsage usage) => wait.Points.Reverse()
        .Select(point => usage.Facts.AnswerOf(point.Node))
        .FirstOrDefault(uses => !uses.All(use => use is AnswerUse.Returned))
        ?.All(use => use is AnswerUse.Ignored or AnswerUse.Discarded) is true;

    /// <summary>A receive throws on a completed channel, and any other operation tells of it if the loop can end on its answer.</summary>
    private static bool CanNoticeCompletion(ProgramPoint member, CallChain wait)
    {
        var others = member.Operations.Keep(operation => operation != wait.Operation && operation.Side != Ends.Send);
        bool IsTested() => Loops.NextBranch(member) is { } test && !Loops.TestsToken(test) && LeavesOnAnswer(member, test);
        return others.Any(other => other.Kind is Operation.Receive or Operation.Inspect or Operation.WaitToReceive or Operation.Complete)
            || (!others.IsEmpty && (member == wait.Head || IsTested()));
    }

    private static bool LeavesOnAnswer(ProgramPoint member, ProgramPoint test) =>
        Walk.Normal(test).Any(next => !member.Loop.Contains(next))
        && member.Graph.Usage.Facts.AnswerOf(member.Node).Any(use => use is not (AnswerUse.Ignored or AnswerUse.Discarded));

    /// <summary>
    /// Whether the point completes the channel without an error while the loop runs, and nothing beside it tells the loop to stop.
    /// </summary>
    private static bool LeavesLoopRunning(ProgramPoint completion, ProgramPoint wait)
    {
        if (!completion.Direct.Any(operation => operation.Kind == Operation.Complete) || !completion.Graph.NormalPoints.Contains(completion)
            || completion.Node.Body == wait.Node.Body)
        {
            return false;
        }

        var shutdown = wait.Graph.Usage.Shared.Shutdown;
        bool StopsLoop(Node node) => shutdown.Cancels(node) || shutdown.SetsFlagFor(node, [wait.Node.Body]);
        var exits = wait.Loop.Where(member => Loops.Leaves(member, wait.Loop)).ToList();

        // The test of a signal is a join too, but of no task.
        var watchesTasks = wait.Loop.SelectMany(member => member.Next.Append(member))
            .Any(point => point.Instruction is Join { Kind: JoinKind.Completed, Task.Original.Definition: not Copy { Source: null } });
        var canBeStopped = exits.Count > 0 || wait.Loop.Any(member => wait.Graph.Usage.Facts.TokensOf(member.Node).Count > 0);

        // What the callers in sight do beside the completion is no help if others can call it too.
        var isOpen = wait.Graph.Usage.Roots.Any(root => root.Repeats && root.Graph?.Body == completion.Node.Body);
        var completers = completion.Graph.Callers.Where(_ => !isOpen).Select(call => call.Node.Body).Append(completion.Node.Body);
        return !watchesTasks && !(canBeStopped && completers.Any(body => body.Nodes.Exists(StopsLoop)));
    }
}
