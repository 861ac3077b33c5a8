using System.Text.RegularExpressions;
using DiffPlex;
using DiffPlex.Model;

namespace Topology.Cli.Fixing;

/// <summary>Prints a file's edits as a patch. Line ends are kept as they are, so <c>git apply</c> takes it for any UTF-8 file.</summary>
internal static partial class UnifiedDiff
{
    private const int Context = 3;

    public static void Write(EditedFile file, TextWriter writer)
    {
        var mark = file.HasByteOrderMark ? "\uFEFF" : "";
        var diff = Differ.Instance.CreateDiffs(
            mark + file.OldText, mark + file.Text, ignoreWhiteSpace: false, ignoreCase: false, new Lines());
        var path = Terminal.Printable(Paths.Display(file.Path)).Replace('\\', '/').TrimStart('/');
        writer.Write($"--- a/{path}\n+++ b/{path}\n");

        var hunk = new List<DiffBlock>();
        foreach (var block in diff.DiffBlocks)
        {
            if (hunk is [.., var last] && block.DeleteStartA - EndOf(last) > 2 * Context)
            {
                Write(hunk, diff, writer);
                hunk.Clear();
            }

            hunk.Add(block);
        }

        Write(hunk, diff, writer);
    }

    private static int EndOf(DiffBlock block) => block.DeleteStartA + block.DeleteCountA;

    private static void Write(List<DiffBlock> hunk, DiffResult diff, TextWriter writer)
    {
        void Print(char sign, IReadOnlyList<string> lines, int from, int to)
        {
            foreach (var line in lines.Take(from..to))
            {
                writer.Write(line.EndsWith('\n') ? $"{sign}{line}" : $"{sign}{line}\n\\ No newline at end of file\n");
            }
        }

        var (start, end) = (Math.Max(0, hunk[0].DeleteStartA - Context), Math.Min(diff.PiecesOld.Count, EndOf(hunk[^1]) + Context));
        var (shift, growth) = (hunk[0].InsertStartB - hunk[0].DeleteStartA, hunk.Sum(block => block.InsertCountB - block.DeleteCountA));
        writer.Write($"@@ -{start + 1},{end - start} +{start + shift + 1},{end - start + growth} @@\n");
        foreach (var block in hunk)
        {
            Print(' ', diff.PiecesOld, start, block.DeleteStartA);
            Print('-', diff.PiecesOld, block.DeleteStartA, start = EndOf(block));
            Print('+', diff.PiecesNew, block.InsertStartB, block.InsertStartB + block.InsertCountB);
        }

        Print(' ', diff.PiecesOld, start, end);
    }

    [GeneratedRegex(@"[^\n]*\n|[^\n]+")]
    private static partial Regex Line();

    private sealed class Lines : IChunker
    {
        public IReadOnlyList<string> Chunk(string text) => [.. Line().Matches(text).Select(line => line.Value)];
    }
}
