namespace Topology.Analyzer.Rules;

/// <summary>An operation is an argument of a <c>[Conditional]</c> method, and vanishes with the call.</summary>
internal sealed class ConditionalOperation() : FaultRule(s_descriptor)
{
    public const string Id = "TOPO112";

    private static readonly DiagnosticDescriptor s_descriptor = new(
        Id,
        "A channel operation vanishes from release builds",
        "Channel '{0}' loses {1} in a build without {3}, because the compiler drops the call of {2} with its arguments: "
            + "run the operation first, and pass its result",
        "Reliability",
        DiagnosticSeverity.Warning,
        isEnabledByDefault: true,
        description: "The arguments of a [Conditional] method such as Debug.Assert are not evaluated unless its symbol is defined.",
        helpLinkUri: HelpLink(Id));

    public override IEnumerable<Diagnostic> Check(ChannelFacts channel) =>
        channel.Report.Faults.OmittedOperations.Select(found => Report(channel, found.Operation, [], found.Method, found.Symbol));
}
