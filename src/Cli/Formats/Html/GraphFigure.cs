using System.Globalization;
using System.Text.RegularExpressions;
using Spectre.Console;
using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats.Html;

/// <summary>Draws a few connected channels and their threads as one SVG picture.</summary>
internal sealed partial class GraphFigure(PageIndex page)
{
    /// <summary>More than this in one picture and the arrows cannot be followed, so a thread may appear in several.</summary>
    public const int MostChannels = 6;

    // Labels are monospaced, which lets their width be known here, without a browser. See report.css.
    private const double TitleCell = 7.3;
    private const double SubtitleCell = 6.4;
    private const double LineHeight = 14;
    private const int LongestLabel = 30;
    private const double ComfortableWidth = 920;

    public static Markup Glyph(Shape shape) =>
        $"""<svg class="glyph {shape.Label()}" viewBox="-14 -10 28 20" aria-hidden="true"><polygon points="{ShapeStyle.Outline(shape, 25, 16).Select(Markup (corner) => $"{corner.X},{corner.Y} ")}"/></svg>""";

    /// <param name="part">Which part of a larger group this is, or empty.</param>
    public Markup Draw(IReadOnlyList<ChannelFinding> channels, string part)
    {
        var graph = new TalkGraph(channels);
        var layout = new GraphLayout(graph, Outline, downwards: false);
        if (layout.Width > ComfortableWidth && new GraphLayout(graph, Outline, downwards: true) is var tall && tall.Width < layout.Width)
        {
            layout = tall;
        }

        var title = Wording.Some([.. channels.Select(channel => channel.Owner.Length > 0 ? channel.Owner : page.Name(channel.Place.File)).Distinct()]);
        return $"""
            <figure>
            <figcaption>{title} <span>{part}</span></figcaption>
            <svg role="img" aria-label="Senders and receivers in {title}" viewBox="0 0 {layout.Width} {layout.Height}" style="--width:{layout.Width}px">
            {graph.Arrows.Select(arrow => Draw(arrow, layout))}
            {graph.Nodes.Select(node => Draw(node, graph, layout))}
            </svg>
            </figure>

            """;
    }

    private Markup Draw(Arrow arrow, GraphLayout layout) =>
        $"""<g class="arrow {arrow.Verdict.Label()}" data-of="{page.Id(arrow.Channel.Channel)}"><path d="{layout.Line(arrow)}"/><polygon points="{layout.Head(arrow)}"/></g>""";

    private Markup Draw(GraphNode node, TalkGraph graph, GraphLayout layout)
    {
        var (title, lines) = Labels(node);
        var (kind, tip) = node switch
        {
            ChannelNode { Channel: var channel } => ($"channel {channel.Shape.Label()}", $"{channel.FullName}\n{page.Where(channel.Place)}"),
            ThreadNode { Thread: var thread } => ("thread", $"{thread.Name}\n{page.Where(thread.Place)}"),
            CrowdNode crowd => ("thread crowd", string.Join('\n', crowd.Threads.Select(thread => thread.Name))),
            _ => ("unseen", "This end of the channel reaches code that the analysis cannot see."),
        };
        var channels = node is ChannelNode own ? [own] : graph.Arrows.Where(arrow => arrow.Party == node).Select(arrow => arrow.Channel).Distinct();
        var top = 4 - (lines.Length * LineHeight / 2);
        return $"""
            <g class="node {kind}" data-of="{string.Join(' ', channels.Select(channel => page.Id(channel.Channel)))}"><title>{tip}</title><polygon points="{layout.Corners(node)}"/>
            <g transform="translate({layout.Centre(node)})"><text y="{top}">{title}</text>{lines.Select(Line)}</g></g>
            """;

        Markup Line(string line, int index) => $"""<text class="subtitle" y="{top + ((index + 1) * LineHeight)}">{line}</text>""";
    }

    private static (string Title, string[] Lines) Labels(GraphNode node) => node switch
    {
        ChannelNode { Channel: var channel } => (Shorten(channel.Name), [channel.Shape.Label()]),
        ThreadNode { Thread: var thread } => (ShortenName(thread.Name), thread.Place == Place.Nowhere ? [] : [Shorten(thread.Place.Brief)]),
        CrowdNode crowd => (crowd.Label, [.. crowd.Names.Select(ShortenName)]),
        _ => (UnseenNode.Label, []),
    };

    private static (double X, double Y)[] Outline(GraphNode node)
    {
        var (title, lines) = Labels(node);
        var width = lines.Select(line => line.GetCellWidth() * SubtitleCell).Append(title.GetCellWidth() * TitleCell).Max();
        if (node is ChannelNode { Channel.Shape: var shape })
        {
            return ShapeStyle.Outline(shape, width + 44, shape is Shape.FanIn or Shape.FanOut ? 62 : 46);
        }

        var (x, y) = ((width / 2) + 10, 13 + (lines.Length * LineHeight / 2));
        return [(-x, -y), (x, -y), (x, y), (-x, y)];
    }

    // A member says more than its type, which the file's name mostly repeats.
    private static string ShortenName(string name) => Shorten(name.Length > LongestLabel ? Qualifier().Replace(name, "") : name);

    private static string Shorten(string label) => new StringInfo(label) is { LengthInTextElements: > LongestLabel } text
        ? $"{text.SubstringByTextElements(0, LongestLabel / 2)}…{text.SubstringByTextElements(text.LengthInTextElements - (LongestLabel / 2) + 1)}"
        : label;

    [GeneratedRegex(@"\w+\.(?=\w)")]
    private static partial Regex Qualifier();
}
