using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>TOPO106: finds the attempts to send whose answer is dropped, or whose refusal is only traced.</summary>
internal sealed class DroppedResultSearch(ChannelUsage usage)
{
    public static IReadOnlyList<UncheckedSend> Find(ChannelUsage usage) =>
        usage.MayBeBounded && usage.Has(Operation.TrySend) && !IsCache(usage) && !IsScripted(usage)
            ? new DroppedResultSearch(usage).Find()
            : [];

    /// <summary>In a test project, a sender that is out of sight is a test, which queues the few messages that it needs.</summary>
    private static bool IsScripted(ChannelUsage usage) => usage.Code.Program.IsTestProject && usage.VerdictOn(Ends.Send) == Verdict.Unknown;

    /// <summary>Whether nothing waits for a message, and a method gives a spare object in place of one that is missing.</summary>
    private static bool IsCache(ChannelUsage usage) => !usage.Escapes(Ends.Receive)
        && !usage.Operations.Any(operation => operation.WaitsForMessage)
        && usage.Starts.Any(start => start.Operation.Kind == Operation.TryReceive && start.Point.Loop.Count == 0
            && start.Point.Node.Body.Method.ReturnType is { IsReferenceType: true } type
            && type.NullableAnnotation != NullableAnnotation.Annotated && !type.IsTask());

    private static bool MakesRoom(ProgramPoint point) => point.Awaits(Ends.Receive);

    private List<UncheckedSend> Find() =>
    [
        .. from start in usage.Starts
           where start.Operation.Kind == Operation.TrySend && !usage.MayBeMeantForAnother(start.Operation)
           from drop in new[] { start.Point }.Reach(CallersGivenAnswer)
           let uses = usage.Facts.AnswerOf(drop.Node)
           where uses.All(use => use is AnswerUse.Ignored or AnswerUse.Tested { WhenFalse: Reaction.Traces })
           where !AsksForRoom(drop.Graph, start.Operation) && !MayHaveChosenAnotherChannel(drop)
           group (Drop: drop, start.Operation, IsTraced: uses[0] is AnswerUse.Tested) by NamedLocation.Of(start.Operation.Member, drop.Node)
           into same
           select new UncheckedSend(
               same.Key,
               same.All(one => FindsRoom(one.Drop)),
               same.Any(one => IsByReceiver(one.Operation)),
               same.First().IsTraced,
               usage.SendCounts.Traffic),
    ];

    private IEnumerable<ProgramPoint> CallersGivenAnswer(ProgramPoint point) =>
        usage.Facts.AnswerOf(point.Node).All(use => use is AnswerUse.Returned)
            ? point.Graph.Callers.Where(call => call.Instruction is Call { Spawns: false })
            : [];

    /// <summary>Where a constructor picks the channel by its arguments, a user of the class may know that its own is unbounded.</summary>
    private bool MayHaveChosenAnotherChannel(ProgramPoint drop) => usage.Creations.Any(creation => creation.Body.Parameters.Count > 0
        && usage.Facts.IsInBranch(creation) && !creation.Body.Method.ContainingType.Same(drop.Node.Body.Method.ContainingType));

    /// <summary>Whether the frame looks before it sends, and no other sender is known to take the room meanwhile.</summary>
    private bool AsksForRoom(FrameGraph graph, ChannelOperation send)
    {
        bool LooksForRoom(ChannelOperation look) =>
            look.Kind == Operation.Count || (look.Kind == Operation.WaitToSend && !IsOpenToSeveralCallers(send));
        return usage.VerdictOn(Ends.Send) != Verdict.Many
            && graph.Working.Exists(point => point.Awaited.Any(LooksForRoom) && Walk.After([point], Walk.Normal).Any(SendCounts.Sends));
    }

    /// <summary>A public method may be called by two at once, and no lock keeps their sends apart.</summary>
    private bool IsOpenToSeveralCallers(ChannelOperation send) => usage.Analysis.Overlaps.Open.HasFlag(Ends.Send)
        && usage.Roots.Any(root => root is { IsCalledAtWill: true, Graph: { } graph }
            && graph.Chains.Any(chain => chain.Operation == send && chain.IsAwaited
                && !chain.Bodies.Any(body => body.Nodes.Exists(node => node.Instruction is Acquire))));

    private bool FindsRoom(ProgramPoint send)
    {
        var graph = send.Graph;
        var fillers = graph.Working.Where(SendCounts.Sends).Concat(graph.Creation?.Instruction is Create ? [] : [graph.Entry]);
        return !Walk.After(fillers, Walk.Written, MakesRoom).Contains(send)
            && (usage.VerdictOn(Ends.Send).IsProved() || !send.Loop.Where(MakesRoom).Any(Loops.EndsOnlyByCompletion));
    }

    private bool IsByReceiver(ChannelOperation send) =>
        usage.Points.Any(point => MakesRoom(point) && point.LoopWithHandlers.Any(member => member.Operations.Contains(send)));
}
