using Microsoft.CodeAnalysis.Text;

namespace Topology.Cli.Findings;

/// <summary>The line on which a range starts, split around the range. Very long lines are cut.</summary>
internal sealed record Excerpt(string Before, string Marked, string After)
{
    /// <summary>The most characters in each of the three parts.</summary>
    private const int Reach = 160;

    public static Excerpt Of(SourceText text, TextSpan span)
    {
        var line = text.Lines.GetLineFromPosition(span.Start);
        var lineEnd = Math.Max(line.End, span.Start);
        var markEnd = Math.Min(Math.Min(span.End, lineEnd), span.Start + Reach);
        var from = Math.Max(line.Start, span.Start - Reach);
        var to = markEnd < span.End ? markEnd : Math.Min(lineEnd, markEnd + Reach);
        return new(
            (from > line.Start ? "…" : "") + Slice(text, from, span.Start).TrimStart(),
            Slice(text, span.Start, markEnd),
            Slice(text, markEnd, to).TrimEnd() + (to < Math.Max(lineEnd, span.End) ? "…" : ""));
    }

    private static string Slice(SourceText text, int start, int end) =>
        text.ToString(TextSpan.FromBounds(CharacterStart(text, start), CharacterStart(text, end)));

    private static int CharacterStart(SourceText text, int position) =>
        position > 0 && position < text.Length && char.IsLowSurrogate(text[position]) ? position - 1 : position;
}
