using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>
/// For TOPO105: picks, from the certain overlaps of a completion with a send, those where the completion comes as a matter of
/// course: after the completer's own sends or after it has started the sender, on every path that does not throw, and without
/// a word from the senders.
/// </summary>
internal sealed class ConcurrentCompletions(ChannelUsage usage, ChannelOperation completion)
{
    private static readonly string[] s_signals =
        ["TaskCompletionSource", "CountdownEvent", "Barrier", "ManualResetEventSlim", "WaitHandle", "SpinWait"];

    private readonly Dictionary<FrameGraph, bool> _completes = [];

    public static IEnumerable<LateSend> Find(ChannelUsage usage) =>
        from overlap in usage.Analysis.Overlaps.All
        let completesFirst = overlap.First.Kind == Operation.Complete
        let completion = completesFirst ? overlap.First : overlap.Second
        let send = completesFirst ? overlap.Second : overlap.First
        where completion.Kind == Operation.Complete && usage.Analysis.IsCertain(overlap)
            && !EarlyCompletionSearch.ExpectsRefusal(send, usage)
        where usage.Points.Any(point => Outlasts(point, send, completion) || Outlasts(point, completion, send))
        group (Send: send, overlap.Spawn) by completion into rivals
        let search = new ConcurrentCompletions(usage, rivals.Key)
        from rival in rivals.Where(rival => search.IsBySender() || search.IsByStarterOf(rival.Send))
            .OrderBy(rival => rival.Send.Node.Body == rivals.Key.Node.Body).Take(1)
        select new LateSend(NamedLocation.Of(rivals.Key), NamedLocation.Of(rival.Send), rival.Spawn?.Location);

    /// <summary>Whether the point waits for something by which the senders may say that they are done.</summary>
    public static bool MayHearFromSenders(ProgramPoint point) => point.Awaits(Ends.Receive) || point.Instruction switch
    {
        Call { Callee.Method: { MethodKind: not MethodKind.Constructor, ContainingType.Name: var type, Name: var name } } =>
            s_signals.Contains(type) && !name.Contains("Set"),
        Operate { Operation: Operation.Receive or Operation.Inspect } or Advance { Suspends: true } => !point.Loop.Any(Sends),
        Acquire { Kind: LockKind.Semaphore } => !point.Node.Body.Nodes.Exists(other => other.Instruction is Release),
        _ => false,
    };

    private static bool Sends(ProgramPoint point) => point.MayUse(Ends.Send);

    /// <summary>
    /// Whether the point starts one operation, and the other can follow before that is waited for, though nothing throws.
    /// </summary>
    private static bool Outlasts(ProgramPoint point, ChannelOperation first, ChannelOperation second)
    {
        if (!point.Operations.Contains(first))
        {
            return false;
        }

        var waits = point.Awaited.Contains(first) ? point.WaitPoints() : [];
        return !waits.Contains(point) && Walk.After([point], Walk.Normal, waits.Contains).Any(later => later.Operations.Contains(second));
    }

    private bool IsBySender() => usage.Graphs
        .Where(graph => graph.Working.Exists(Completes) && !Listens(graph))
        .SelectMany(graph => graph.Working)
        .Where(point => point.Awaited.Any(operation => operation.SendsMessage) && !Completes(point))
        .Any(send => send.WaitPoints() is [_, ..] waits && LeadsToCompletion(waits));

    /// <summary>A frame that waits for anything in between, such as a key or a token, is shutting its senders down.</summary>
    private bool IsByStarterOf(ChannelOperation send) => usage.Points.Any(spawn =>
        spawn.Operations.Contains(send) && !spawn.Uses.Joins.Contains(spawn.Node) && spawn.Uses.Watches.IsEmpty
        && spawn.Callees.Any(callee => callee.Awaited.Contains(send)) && spawn.Graph.Working.Exists(Completes) && !Listens(spawn.Graph)
        && spawn.Chains.Any(
            chain => chain.Operation == send && chain.Points.All(point => point.CanReturn && !point.Loop.Any(Loops.TestsToken)))
        && LeadsToCompletion(spawn.Next)
        && !Walk.From(spawn.Next, Walk.Normal, Completes).Any(point => !Completes(point) && (usage.Shared.Shutdown.Cancels(point.Node)
            || (point.Instruction is Join && !usage.Points.Any(other => other.Uses.Joins.Contains(point.Node)))
            || point.Instruction is Call { Callee.Method.Name: "ReadKey" or "ReadLine" })));

    /// <summary>Whether every path goes on to the completion, past no loop that may be polling for the other senders.</summary>
    private bool LeadsToCompletion(IEnumerable<ProgramPoint> start)
    {
        static bool MayPoll(ProgramPoint point) => point.Next.Length > 1 && point.Loop is { Count: > 0 } loop && !loop.Any(Sends);
        var reached = Walk.From(start, Walk.Normal, Completes).ToList();
        return reached.Exists(Completes) && !reached.Exists(point => point.IsExit) && !reached.Exists(MayPoll);
    }

    private bool Completes(ProgramPoint point) => point.Operations.Contains(completion) && point.Awaited.Contains(completion)
        && (point.Direct.Contains(completion) || point.Callees.Any(Completes));

    private bool Completes(FrameGraph graph) =>
        _completes.Once(graph, whileWorking: false, () => LeadsToCompletion([graph.Entry]) && !Listens(graph));

    private bool Listens(FrameGraph graph) => Walk.From([graph.Entry], Walk.Normal, Completes).Any(MayHearFromSenders);
}
