using Topology.Analyzer.Reports;

namespace Topology.Cli.Formats.Html;

/// <summary>The graph's shapes and arrows in miniature, to stand beside text.</summary>
internal static class Glyph
{
    public static Markup Of(ChannelClass kind)
    {
        var corners = ShapeStyle.Outline(kind.Outline, width: 25, height: 16).Select(Markup (corner) => $"{corner.X},{corner.Y} ");
        return $"""<svg class="glyph {kind.Style}" viewBox="-14 -10 28 20" aria-hidden="true"><polygon points="{corners}"/></svg>""";
    }

    public static Markup Of(Verdict verdict) => $"""
        <svg class="glyph arrow {verdict.Label()}" viewBox="0 0 28 20" aria-hidden="true">
        <path d="M0,10H19"/><polygon points="19,5.5 28,10 19,14.5"/>
        </svg>
        """;
}
