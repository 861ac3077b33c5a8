using System.Security.Cryptography;
using System.Text;
using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats.Html;

/// <summary>
/// One page that needs nothing else: a list of the channels, the graph, and the details. All of it is
/// rendered here. The script only shows and hides, and the page's policy lets no other script or request run.
/// </summary>
internal sealed class HtmlFormat(Report report)
{
    private readonly PageIndex _page = new(report);

    public static void Write(Report report, TextWriter writer) => writer.WriteLine(new HtmlFormat(report).Page().ToString());

    private Markup Page()
    {
        var script = Resource("report.js");
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var details = new DetailsPane(report, _page);
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <title>{report.Title} · Topology</title>
            <style>
            {Markup.Trusted(Resource("report.css"))}
            {Enum.GetValues<Shape>().Select(shape => Markup.Trusted($".{shape.Label()} {{ --class: {ShapeStyle.Colour(shape)}; }}\n"))}
            </style>
            </head>
            <body>
            <header>
            <h1>{report.Title}</h1>
            <p>{report.Summary}</p>
            <div id="classes" role="group" aria-label="Show only these classes">{report.Channels.CountBy(channel => channel.Shape).OrderBy(count => count.Key).Select(ClassButton)}</div>
            <button id="theme" type="button" aria-pressed="false">Dark</button>
            </header>
            <nav aria-label="Channels">
            <input id="filter" type="search" placeholder="Filter by name, file, verdict" aria-label="Filter the channels" autocomplete="off" spellcheck="false">
            <ul id="list" role="listbox" tabindex="0" aria-label="Channels">
            {report.Channels.Select(ListItem)}
            </ul>
            <p id="count" role="status"></p>
            </nav>
            <main tabindex="0" aria-label="Graph">
            {report.Failures.Select(Markup (failure) => $"""<p class="diagnostic error"><b>Not analysed: {_page.File(failure.Path)}</b> {failure.Cause}</p>""")}
            {Figures()}
            <p id="nothing" hidden>{(report.Channels.Count == 0 ? "No channel was found." : "No channel matches the filter.")}</p>
            </main>
            <aside tabindex="0" aria-label="Details">
            {details.Overview()}
            {report.Channels.Select(details.Describe)}
            </aside>
            <script>{Markup.Trusted(script)}</script>
            </body>
            </html>
            """;
    }

    private IEnumerable<Markup> Figures()
    {
        var figure = new GraphFigure(_page);
        foreach (var component in new TalkGraph(report.Channels).Components())
        {
            var parts = component.Chunk(GraphFigure.MostChannels).ToList();
            foreach (var (index, channels) in parts.Index())
            {
                yield return figure.Draw(channels, parts.Count > 1 ? $"part {index + 1} of {parts.Count}" : "");
            }
        }
    }

    private static Markup ClassButton(KeyValuePair<Shape, int> count) =>
        $"""<button type="button" aria-pressed="false" value="{count.Key.Label()}">{GraphFigure.Glyph(count.Key)}{count.Key.Label()} <span>{count.Value}</span></button>""";

    private Markup ListItem(ChannelFinding channel)
    {
        var diagnostics = _page.DiagnosticsOf(channel).ToList();
        string[] words =
        [
            channel.FullName, _page.Where(channel.Place), channel.Shape.Label(), channel.MessageType,
            .. channel.Sides.Select(side => $"{side.Name}:{side.Side.Verdict.Label()}"),
            .. diagnostics.Select(diagnostic => $"{diagnostic.Id} {Wording.Label(diagnostic.Severity)}"),
            .. channel.Operations.Select(operation => operation.Thread.Name),
        ];
        var flag = diagnostics.MaxBy(diagnostic => diagnostic.Severity) is { } worst
            ? (Markup)$"""<i class="flag {Wording.Label(worst.Severity)}" title="{worst.Id}">{(worst.Severity == Severity.Info ? "i" : "!")}</i>"""
            : Markup.Empty;
        return $"""
            <li id="item-{_page.Id(channel)}" role="option" aria-selected="false" data-id="{_page.Id(channel)}" data-class="{channel.Shape.Label()}" data-words="{string.Join(' ', words.Distinct())}" title="{channel.FullName}: {channel.Shape.Label()}">{GraphFigure.Glyph(channel.Shape)}<b>{channel.Name}</b>{flag}<small><span>{_page.Name(channel.Place.File)}</span>:{channel.Place.Line}</small></li>

            """;
    }

    // A browser hashes the script after it has made every line end LF.
    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(HtmlFormat).Assembly.GetManifestResourceStream(typeof(HtmlFormat), name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }
}
