using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats.Html;

/// <summary>The list of the channels, and the controls that filter it.</summary>
internal sealed class ChannelList(Report report, PageIndex page)
{
    public Markup ClassButtons()
    {
        var counts = report.Channels.CountBy(channel => channel.Shape).OrderBy(count => count.Key);
        return $"""
            <div id="classes" role="group" aria-label="Show only these classes">
            {counts.Select(count => ClassButton(count.Key, count.Value))}
            </div>
            """;
    }

    public Markup Navigation() => $"""
        <nav aria-label="Channels">
        <input id="filter" type="search" placeholder="Filter by name, file, verdict" aria-label="Filter the channels"
          autocomplete="off" spellcheck="false">
        <ul id="list" role="listbox" tabindex="0" aria-label="Channels">
        {report.Channels.Select(Item)}
        </ul>
        <p id="count" role="status"></p>
        </nav>
        """;

    private static Markup ClassButton(Shape shape, int count) => $"""
        <button type="button" aria-pressed="false" value="{shape.Label()}">{Glyph.Of(shape)}{shape.Label()} <span>{count}</span></button>
        """;

    private Markup Item(ChannelFinding channel) => $"""
        <li id="item-{page.Id(channel)}" role="option" aria-selected="false" title="{channel.FullName}: {channel.Shape.Label()}"
          data-id="{page.Id(channel)}" data-class="{channel.Shape.Label()}" data-words="{string.Join(' ', Words(channel).Distinct())}">
        {Glyph.Of(channel.Shape)}<b>{channel.Name}</b>{Flag(channel)}
        <small><span>{page.Name(channel.Place.File)}</span>:{channel.Place.Line}</small>
        </li>

        """;

    /// <summary>What the filter finds the channel by.</summary>
    private string[] Words(ChannelFinding channel) =>
    [
        channel.FullName,
        page.Where(channel.Place),
        channel.Shape.Label(),
        channel.MessageType,
        .. channel.Sides.Select(side => $"{side.Name}:{side.Side.Verdict.Label()}"),
        .. page.DiagnosticsOf(channel).Select(diagnostic => $"{diagnostic.Id} {Wording.Label(diagnostic.Severity)}"),
        .. channel.Operations.Select(operation => operation.Thread.Name),
    ];

    private Markup Flag(ChannelFinding channel)
    {
        if (page.DiagnosticsOf(channel).MaxBy(diagnostic => diagnostic.Severity) is not { } worst)
        {
            return Markup.Empty;
        }

        var sign = worst.Severity == Severity.Info ? "i" : "!";
        return $"""<i class="flag {Wording.Label(worst.Severity)}" title="{worst.Id}">{sign}</i>""";
    }
}
