using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;

namespace Topology.Cli.Findings;

/// <summary>A range of source as the compiler would report it: a full path, and lines and columns from 1.</summary>
internal sealed record Place(string File, int Line, int Column, int EndLine, int EndColumn, Excerpt Excerpt) : IComparable<Place>
{
    public static Place Nowhere { get; } = new("", 0, 0, 0, 0, new("", "", ""));

    /// <summary>The file's name and the line.</summary>
    public string Brief => Line == 0 ? "" : $"{Path.GetFileName(File)}:{Line}";

    public static Place Of(Location location)
    {
        if (location.SourceTree is not { } tree)
        {
            return Nowhere;
        }

        var span = location.GetMappedLineSpan();
        var file = span.HasMappedPath && Path.IsPathFullyQualified(tree.FilePath)
            ? Path.GetFullPath(span.Path, Path.GetDirectoryName(tree.FilePath)!)
            : span.Path;
        var (start, end) = (span.StartLinePosition, span.EndLinePosition);
        return new(file, start.Line + 1, start.Character + 1, end.Line + 1, end.Character + 1, Excerpt.Of(tree.GetText(), location.SourceSpan));
    }

    public bool Contains(Place other) =>
        File == other.File
        && (Line, Column).CompareTo((other.Line, other.Column)) <= 0
        && (other.Line, other.Column).CompareTo((EndLine, EndColumn)) < 0;

    public int CompareTo(Place? other) =>
        string.CompareOrdinal(File, other!.File) is not 0 and var order ? order : (Line, Column).CompareTo((other.Line, other.Column));
}

/// <summary>The line on which a range starts, split around the range. Very long lines are cut.</summary>
internal sealed record Excerpt(string Before, string Marked, string After)
{
    private const int Reach = 160;

    public static Excerpt Of(SourceText text, TextSpan span)
    {
        var line = text.Lines.GetLineFromPosition(span.Start);
        var end = Math.Max(span.Start, Math.Min(Math.Min(span.End, line.End), span.Start + Reach));
        var (from, to) = (Math.Max(line.Start, span.Start - Reach), end < span.End ? end : Math.Max(end, Math.Min(line.End, end + Reach)));
        return new(
            (from > line.Start ? "…" : "") + Slice(from, span.Start).TrimStart(),
            Slice(span.Start, end),
            Slice(end, to).TrimEnd() + (to < Math.Max(line.End, span.End) ? "…" : ""));

        string Slice(int start, int stop) => text.ToString(TextSpan.FromBounds(Whole(start), Whole(stop)));

        int Whole(int position) => position > 0 && position < text.Length && char.IsLowSurrogate(text[position]) ? position - 1 : position;
    }
}
