using Topology.Analyzer.Index;
using Topology.Analyzer.Lowering.Facts;

namespace Topology.Analyzer.Paths;

/// <summary>Finds <c>#if</c> code that can make another build of the same source use a channel differently.</summary>
internal static class ConditionalCode
{
    public static Location? Near(ChannelAnalysis analysis, CodeBase code) => analysis.Frames.Select(frame => frame.Body).Distinct()
        .SelectMany(InactiveRegion.DirectivesIn)
        .Concat(InactiveMentions(analysis, code))
        .FirstOrDefault();

    /// <summary>Where inactive text names a field that leads to the channel, or a member that uses it.</summary>
    public static IEnumerable<Location> InactiveMentions(ChannelAnalysis analysis, CodeBase code)
    {
        // Another call of a member that anyone may call changes nothing.
        var closed = analysis.Frames.Select(frame => frame.Body).Distinct()
            .Where(body => body.Parent is null && code.Boundary.WhyVisible(body.Method) is null)
            .Select(body => body.IsConstructor ? body.Method.ContainingType : body.Method.AssociatedSymbol ?? body.Method);
        var members = analysis.Heap.Fields.Select(field => field.Symbol).OfType<ISymbol>().Concat(closed);
        return members.SelectMany(member => code.References.MentionsOf(member).Disabled);
    }
}
