using Microsoft.CodeAnalysis.CodeFixes;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>
/// A fix for a diagnostic on a channel. It plans from a fresh analysis, never from the diagnostic's
/// text, and as edits of the text, so that layout survives and Fix All is the union of the single fixes.
/// </summary>
public abstract class ChannelFix : CodeFixProvider
{
    private protected ChannelFix()
    {
    }

    /// <summary>The author must decide whether it is right, so <c>topology fix</c> applies it only when its rule is named.</summary>
    internal virtual bool NeedsJudgement => false;

    public sealed override FixAllProvider GetFixAllProvider() => new ChannelFixAll(this);

    public sealed override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            if (await PlanAsync(context.Document, diagnostic, context.CancellationToken).ConfigureAwait(false) is { } plan)
            {
                var solution = context.Document.Project.Solution;
                context.RegisterCodeFix(plan.AsAction(solution, equivalenceKey: GetType().Name), diagnostic);
            }
        }
    }

    internal async Task<Plan?> PlanAsync(Document document, Diagnostic diagnostic, CancellationToken cancellation) =>
        await Creation.FindAsync(document, diagnostic, cancellation).ConfigureAwait(false) is { } creation
        && PlanFor(creation, cancellation) is { Edits.Count: > 0 } plan
        && plan.Edits.All(edit => edit.CanApplyTo(document.Project.Solution))
            ? plan
            : null;

    /// <summary>For the command line, which has no workspace and finds the builds itself.</summary>
    internal Plan? PlanFrom(Creation loaded, CancellationToken cancellation) => PlanFor(loaded, cancellation);

    /// <summary>Null, or a refusal with its reason, where no change is safe in every build.</summary>
    private protected abstract Plan? PlanFor(Creation loaded, CancellationToken cancellation);
}
