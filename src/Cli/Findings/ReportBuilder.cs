using Topology.Analyzer.Reports;
using Topology.Analyzer.Rules;

namespace Topology.Cli.Findings;

/// <summary>
/// Joins the findings of several compilations. A creation site that is compiled more than once, for two
/// target frameworks or as a linked file, is one channel with the worst verdict on each side.
/// </summary>
internal sealed class ReportBuilder
{
    private readonly SortedDictionary<Place, ChannelFinding> _channels = [];
    private readonly List<(DiagnosticFinding Diagnostic, ChannelFinding? Premise)> _diagnostics = [];
    private readonly List<Failure> _failures = [];

    public bool AnalysedAnything { get; private set; }

    /// <summary>Adds the findings of one compilation.</summary>
    public void Add(IReadOnlyList<ChannelFinding> channels, IReadOnlyList<DiagnosticFinding> diagnostics)
    {
        AnalysedAnything = true;
        foreach (var channel in channels)
        {
            _channels[channel.Place] = _channels.TryGetValue(channel.Place, out var earlier) ? Join(earlier, channel) : channel;
        }

        _diagnostics.AddRange(diagnostics.Select(diagnostic => (diagnostic, PremiseOf(diagnostic, channels))));
    }

    public void Add(Failure failure) => _failures.Add(failure);

    public Report Build(string title, bool warningsAsErrors)
    {
        // Advice that holds in one compilation only would break the others.
        var diagnostics = _diagnostics
            .Where(found => found.Premise is null || found.Premise.Shape == _channels[found.Premise.Place].Shape)
            .Select(found => warningsAsErrors ? Raised(found.Diagnostic) : found.Diagnostic)
            .OrderBy(diagnostic => diagnostic.Place)
            .ThenBy(diagnostic => diagnostic.Id, StringComparer.Ordinal)
            .ThenByDescending(diagnostic => diagnostic.Severity)
            .ThenBy(diagnostic => diagnostic.Message, StringComparer.Ordinal)
            .DistinctBy(diagnostic => (diagnostic.Place, diagnostic.Id, diagnostic.Message));
        return new(title, [.. _channels.Values], [.. diagnostics], _failures);
    }

    /// <summary>For advice to specialise, the channel as the advising compilation saw it.</summary>
    private static ChannelFinding? PremiseOf(DiagnosticFinding diagnostic, IReadOnlyList<ChannelFinding> channels) =>
        diagnostic.Id is SpecialisableChan.Id or SpecialisableBuiltIn.Id
            ? channels.LastOrDefault(channel => channel.Place.Contains(diagnostic.Place))
            : null;

    private static DiagnosticFinding Raised(DiagnosticFinding diagnostic) =>
        diagnostic.Severity == Severity.Warning ? diagnostic with { Severity = Severity.Error } : diagnostic;

    private static ChannelFinding Join(ChannelFinding first, ChannelFinding second) => first with
    {
        Compilations = [.. first.Compilations.Union(second.Compilations)],
        Senders = Worst(first.Senders, second.Senders),
        Receivers = Worst(first.Receivers, second.Receivers),
        Operations = [.. first.Operations.Union(second.Operations).OrderBy(operation => operation.Place)],
        ConditionalCode = first.ConditionalCode ?? second.ConditionalCode,
    };

    private static Side Worst(Side first, Side second) =>
        (Rank(second.Verdict) > Rank(first.Verdict) ? second : first) with { Escapes = first.Escapes || second.Escapes };

    // Many wins over unknown, because it comes with two operations that overlap.
    private static int Rank(Verdict verdict) => verdict == Verdict.Many ? int.MaxValue : (int)verdict;
}
