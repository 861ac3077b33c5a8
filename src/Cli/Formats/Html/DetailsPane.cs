using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats.Html;

/// <summary>The text beside the graph: an overview, or the verdict and evidence of the chosen channel.</summary>
internal sealed class DetailsPane(Report report, PageIndex page)
{
    public Markup Overview() => $"""
        <article id="overview">
        <h2>Reading the graph</h2>
        <p>Boxes are threads of control, and coloured shapes are channels. Arrows follow the messages. Choose a channel to see its operations and the evidence for its class.</p>
        <dl class="legend">
        {Enum.GetValues<Shape>().Select(Markup (shape) => $"<dt>{GraphFigure.Glyph(shape)}</dt><dd><b>{shape.Label()}</b> {ShapeStyle.Meaning(shape)}</dd>")}
        {Legend(Verdict.Single, "Proved never to overlap on this side.")}
        {Legend(Verdict.Many, "Two operations on this side can overlap.")}
        {Legend(Verdict.Unknown, "It depends on code or values out of sight.")}
        </dl>
        <p class="keys"><kbd>/</kbd> filter <kbd>↑</kbd><kbd>↓</kbd> choose a channel <kbd>Esc</kbd> back</p>
        {Section("Diagnostics", [.. report.Diagnostics.Select(Listed)])}
        </article>
        """;

    public Markup Describe(ChannelFinding channel) => $"""
        <article id="about-{page.Id(channel)}" hidden>
        <h2>{channel.FullName}</h2>
        <p class="class">{GraphFigure.Glyph(channel.Shape)} <span><b>{channel.Shape.Label()}</b> {ShapeStyle.Meaning(channel.Shape)}</span></p>
        {Source($"channel of {channel.MessageType}", channel.Place)}
        {page.DiagnosticsOf(channel).Select(diagnostic => Explained(diagnostic, channel))}
        {channel.Sides.Select(side => Describe(side.Name, side.Side))}
        {Section("In other builds", channel.ConditionalCode is { } hidden ? [Source("#if hides code that may use it", hidden)] : [])}
        {Section("Operations", [.. channel.Operations.GroupBy(operation => (operation.Role, operation.Place), operation => operation.Thread.Name).Select(Describe)])}
        <p class="keys">Compiled in {string.Join(", ", channel.Compilations)}</p>
        </article>

        """;

    private Markup Describe(string name, Side side) => $"""
        <h3><span class="side">{name}</span> <span class="verdict {side.Verdict.Label()}">{side.Verdict.Label()}</span></h3>
        <p class="reason">{side.Reason}</p>
        {side.Places.Select(clue => Source(clue.Role, clue.Place))}
        """;

    private Markup Describe(IGrouping<(OperationRole Role, Place Place), string> threads) =>
        $"""{Source(Wording.Label(threads.Key.Role), threads.Key.Place)}<p class="threads">from {string.Join(", ", threads.Distinct())}</p>""";

    private Markup Source(string role, Place place) => $"""
        <div class="source"><div><span>{role}</span><span class="where" title="{page.Where(place)}">{page.Brief(place)}</span></div><pre>{place.Excerpt.Before}<mark>{place.Excerpt.Marked}</mark>{place.Excerpt.After}</pre></div>
        """;

    private Markup Explained(DiagnosticFinding diagnostic, ChannelFinding channel) =>
        Diagnostic(diagnostic, channel.Place.Contains(diagnostic.Place) ? Markup.Empty : Source("here", diagnostic.Place));

    private Markup Listed(DiagnosticFinding diagnostic) => Diagnostic(diagnostic, report.ChannelOf(diagnostic) is { } channel
        ? (Markup)$"""<a href="#{page.Id(channel)}">{page.Brief(diagnostic.Place)}</a>"""
        : Source("here", diagnostic.Place));

    private static Markup Diagnostic(DiagnosticFinding diagnostic, Markup where) =>
        $"""<div class="diagnostic {Wording.Label(diagnostic.Severity)}"><b>{Wording.Label(diagnostic.Severity)} {diagnostic.Id}</b> {diagnostic.Message} {where}</div>""";

    private static Markup Legend(Verdict verdict, string meaning) =>
        $"""<dt><svg class="glyph arrow {verdict.Label()}" viewBox="0 0 28 20" aria-hidden="true"><path d="M0,10H19"/><polygon points="19,5.5 28,10 19,14.5"/></svg></dt><dd><b>{verdict.Label()}</b> {meaning}</dd>""";

    private static Markup Section(string heading, IReadOnlyList<Markup> items) => items.Count == 0 ? Markup.Empty : (Markup)$"<h3>{heading}</h3>{items}";
}
