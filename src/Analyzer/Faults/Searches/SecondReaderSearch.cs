using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>
/// For TOPO002: finds a class of a library that receives in a background loop of its own, and also offers its callers a
/// receive or the reader. Whoever takes up that offer is a second reader.
/// </summary>
internal static class SecondReaderSearch
{
    public static SecondReader? Find(ChannelUsage usage) =>
        usage.Code.IsExecutable || usage.VerdictOn(Ends.Receive) != Verdict.Unknown ? null : BesideOwnLoop(usage).FirstOrDefault();

    private static IEnumerable<SecondReader> BesideOwnLoop(ChannelUsage usage) =>
        from spawn in usage.Points
        where spawn.Callees.Count > 0 && !spawn.IsAwaited
        from loop in spawn.Chains
        where loop.Operation.WaitsForMessage && loop.Points.Skip(1).Any(point => point.Loop.Count > 0)
        let owner = loop.Points[^1].Node.Body.Method.ContainingType
        where owner.Same(spawn.Node.Body.Method.ContainingType) && loop.Path is { IsExact: true, Fields.Count: <= 1 }
        from offer in Offers(usage).Where(member => member.ContainingType.Same(owner) && IsPublic(member))

            // The loop's own way to the channel, or the method that starts the loop, is no offer of a second reader.
        where !loop.Bodies.SelectMany(body => body.Nodes).Any(node => Names(node, offer))
        select new SecondReader(NamedLocation.Of(loop.Operation), offer.Describe(), offer.Locations[0]);

    private static bool IsPublic(ISymbol? member) =>
        member is null || (member.DeclaredAccessibility == Accessibility.Public && IsPublic(member.ContainingType));

    private static bool Names(Node node, ISymbol member) => node.Instruction switch
    {
        Load load => member.Same(load.Field.Symbol),
        Reference { Callee.Method: var method } => member.Same(method),
        _ => false,
    };

    private static IEnumerable<ISymbol> Offers(ChannelUsage usage)
    {
        static bool IsReader(Atom value) => value is Tracked { Ends: Ends.Receive } or DeferredValue { Kind: Deferred.Messages };
        bool Receives(FrameGraph graph) => graph.Body.Method.GivesValue() && graph.Working.Exists(point =>
            point.Awaited.Any(operation => operation.ReadsMessage) && !usage.Shared.Shutdown.IsUnderWayAt(point.Node));

        var members = usage.Analysis.Frames.Where(frame => frame.Body.Parent is null
            && (frame.Result.Any(IsReader) || (usage.GraphOf(frame) is { } graph && Receives(graph))));
        var properties = usage.Analysis.Heap.Fields.Select(holder => holder.Symbol).OfType<ISymbol>().Where(holder =>
            ((holder as IPropertySymbol)?.Type ?? (holder as IFieldSymbol)?.Type).Is("System.Threading.Channels.ChannelReader"));
        return members.Select(frame => (ISymbol)frame.Body.Method).Concat(properties);
    }
}
