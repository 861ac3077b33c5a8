using Microsoft.CodeAnalysis.Text;

namespace Topology.CodeFixes.Editing;

/// <summary>A change to the text of one file, in every project that compiles it.</summary>
internal sealed record Edit(SyntaxTree Tree, TextSpan Span, string NewText)
{
    public static Edit Replace(SyntaxNodeOrToken old, string text) => new(old.SyntaxTree!, old.Span, text);

    public static Edit Insert(SyntaxTree tree, int position, string text) => new(tree, new TextSpan(position, 0), text);

    public static Edit Append(SyntaxNodeOrToken after, string text) => Insert(after.SyntaxTree!, after.Span.End, text);

    public bool CanApplyTo(Solution solution) => solution.GetDocument(Tree) is not (null or SourceGeneratedDocument);

    /// <summary>Applies edits that were all planned against this solution. One that several plans share is made once.</summary>
    public static async Task<Solution> ApplyAsync(Solution solution, IEnumerable<Edit> edits, CancellationToken cancellation)
    {
        var changed = solution;
        foreach (var file in edits.GroupBy(edit => FirstDocumentOf(edit.Tree, solution)))
        {
            var changes = file.Select(edit => new TextChange(edit.Span, edit.NewText)).Distinct()
                .OrderBy(change => change.Span.Start)
                .ThenBy(change => change.Span.End);
            var text = (await file.Key.GetTextAsync(cancellation).ConfigureAwait(false)).WithChanges(changes);
            changed = changed.WithDocumentText(file.Key.GetLinkedDocumentIds().Add(file.Key.Id), text);
        }

        return changed;
    }

    private static Document FirstDocumentOf(SyntaxTree tree, Solution solution)
    {
        var document = solution.GetDocument(tree)!;
        return solution.GetDocument(document.GetLinkedDocumentIds().Add(document.Id).OrderBy(id => id.Id).First())!;
    }
}
