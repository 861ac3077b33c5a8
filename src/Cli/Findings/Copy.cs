using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Reports;

namespace Topology.Cli.Findings;

/// <summary>Turns the analyzer's results, which keep their compilation alive, into findings, which do not.</summary>
internal static class Copy
{
    public static ChannelFinding Of(ChannelReport channel, Threads threads, string compilation)
    {
        var site = channel.Site;
        var operations = channel.Operations.SelectMany(operation => threads.Running(operation, channel), Of);
        return new(
            Place.Of(site.Location),
            site.Name,
            site.Syntax.FirstAncestorOrSelf<BaseTypeDeclarationSyntax>()?.Identifier.ValueText ?? "",
            $"{site.Factory.ContainingType.Name}.{site.Factory.Name}",
            site.Factory.TypeArguments.FirstOrDefault()?.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat) ?? "",
            [compilation],
            Of(channel.Senders),
            Of(channel.Receivers),
            [.. operations.Distinct()],
            channel.ConditionalCode is { } hidden ? Place.Of(hidden) : null);
    }

    public static DiagnosticFinding Of(Diagnostic diagnostic) => new(
        diagnostic.Id,
        Of(diagnostic.Severity),
        diagnostic.GetMessage(CultureInfo.InvariantCulture),
        Place.Of(diagnostic.Location),
        [.. diagnostic.AdditionalLocations.Where(location => location.IsInSource).Select(Place.Of)]);

    public static Severity Of(DiagnosticSeverity severity) => severity switch
    {
        DiagnosticSeverity.Error => Severity.Error,
        DiagnosticSeverity.Warning => Severity.Warning,
        _ => Severity.Info,
    };

    private static Side Of(SideReport side) => new(side.Verdict, side.Reason, side.Escapes, [.. side.Evidence.Select(Of)]);

    private static Clue Of(Evidence evidence) => new(evidence.Role, Place.Of(evidence.Location));

    private static Operation Of(OperationReport operation, ThreadOfControl thread) =>
        new(operation.Role, operation.Member, Place.Of(operation.Location), new(thread.Name, Place.Of(thread.Location)));
}
