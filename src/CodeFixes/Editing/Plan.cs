using Microsoft.CodeAnalysis.CodeActions;

namespace Topology.CodeFixes.Editing;

/// <summary>What a fix would do, under the title that the light bulb shows.</summary>
internal sealed record Plan(string Title, IReadOnlyList<Edit> Edits)
{
    /// <summary>A plan with no edits, whose title says why. An editor offers nothing, and the command line prints the reason.</summary>
    public static Plan Refused(string reason) => new(reason, []);

    public CodeAction AsAction(Solution solution, string? equivalenceKey = null) =>
        CodeAction.Create(Title, cancellation => Edit.ApplyAsync(solution, Edits, cancellation), equivalenceKey);
}
