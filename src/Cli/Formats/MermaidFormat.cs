using System.Text;
using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats;

/// <summary>The graph as a Mermaid flowchart, which GitHub, GitLab and most documentation tools draw.</summary>
internal static class MermaidFormat
{
    public static void Write(Report report, TextWriter writer)
    {
        var graph = new TalkGraph(report.Channels);
        var ids = graph.Nodes.Index().ToDictionary(node => node.Item, node => $"n{node.Index}");

        writer.WriteLine("flowchart LR");
        foreach (var node in graph.Nodes)
        {
            writer.WriteLine($"  {ids[node]}{Draw(node)}");
        }

        foreach (var arrow in graph.Arrows)
        {
            var line = arrow.Verdict switch { Verdict.Many => "==>", Verdict.Unknown => "-.->", _ => "-->" };
            writer.WriteLine($"  {ids[arrow.From]} {line}|{Wording.Label(arrow.Role)}| {ids[arrow.To]}");
        }

        foreach (var shape in report.Channels.Select(channel => channel.Shape).Distinct().Order())
        {
            // A translucent fill leaves the text to the viewer's theme, light or dark.
            writer.WriteLine($"  classDef {shape} fill:{ShapeStyle.Colour(shape)}33,stroke:{ShapeStyle.Colour(shape)},stroke-width:2px");
        }

        if (report.Channels.Count == 0 || report.Failures.Count > 0)
        {
            writer.WriteLine($"  summary[\"{Text(report.Summary)}\"]");
        }
    }

    private static string Draw(GraphNode node) => node switch
    {
        ChannelNode { Channel: var channel } when Brackets(channel.Shape) is var (open, close) =>
            $"{open}\"{Text(channel.FullName)}<br/>{channel.Shape.Label()}\"{close}:::{channel.Shape}",
        ThreadNode { Thread: var thread } => $"[\"{Text(thread.Name)}\"]",
        CrowdNode crowd => $"[[\"{string.Join("<br/>", crowd.Names.Select(Text))}\"]]",
        _ => $"(\"{UnseenNode.Label}\")",
    };

    private static (string Open, string Close) Brackets(Shape shape) => shape switch
    {
        Shape.OneShotToOne => (">", "]"),
        Shape.OneShot => ("[/", "/]"),
        Shape.OneToOne => ("([", "])"),
        Shape.FanOut => ("[/", "\\]"),
        Shape.FanIn => ("[\\", "/]"),
        _ => ("{{", "}}"),
    };

    // A label is read as Mermaid, as Markdown and as HTML. An entity code is text to all three.
    private static string Text(string text) => string.Concat(text.EnumerateRunes()
        .Select(rune => Rune.IsLetterOrDigit(rune) || rune.Value is ' ' or '.' or ',' ? rune.ToString() : $"#{rune.Value};"));
}
