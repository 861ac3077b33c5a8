using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Decides whether "sent to once" is safe to act on. A channel that waits in a field gets a second send as soon as anything calls
/// the sending member again, be it a framework or tomorrow's edit. One that is used where it is made, passed as an argument or
/// carried in a message cannot be reached like that.
/// </summary>
internal static class PlainSight
{
    /// <param name="travelsInMessages">The channel is sent over another, as a reply channel is.</param>
    public static bool HasEverySend(ChannelAnalysis analysis, SyntaxNode creation, bool travelsInMessages) =>
        !analysis.Heap.Fields.Any(field => field.Symbol is not null && (field.IsStatic || !travelsInMessages))
        || analysis.Effect.Operations.Where(operation => operation.Side == Ends.Send)
            .All(send => send.Node.Body.Unit.Any(body => body.Nodes.Any(node => node.Syntax == creation)));
}
