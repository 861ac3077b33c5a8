using Topology.Analyzer.Faults;

namespace Topology.Analyzer.Rules;

/// <summary>A rule that reports a fault in the use of a channel.</summary>
internal abstract class FaultRule(DiagnosticDescriptor descriptor) : Rule(descriptor)
{
    /// <summary>
    /// A diagnostic on an operation, which is the message's second argument. An editor shows only what a file's
    /// own analysis reports, so an operation in another file is reported on the creation.
    /// </summary>
    protected Diagnostic Report(ChannelFacts channel, NamedLocation at, IEnumerable<Location?> related, params object[] arguments)
    {
        var creation = channel.Report.Site.Location;
        var (first, second) = at.Location.SourceTree == creation.SourceTree ? (at.Location, creation) : (creation, at.Location);
        return Report(channel, first, related.OfType<Location>().Prepend(second).Where(place => place != first), [at, .. arguments]);
    }
}
