using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Topology.Analyzer.Rules;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>Makes a completion run on every way out of the code before it, with the exception if there is one.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(CompleteAlwaysFix))]
[Shared]
public sealed class CompleteAlwaysFix : ChannelFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(SkippedCompletion.Id);

    private protected override Plan? PlanFor(Creation loaded, CancellationToken cancellation)
    {
        if (loaded.Channel.Report.Faults.EndlessWait is not { Completions: [.., var place], Exit: { } exit })
        {
            return null;
        }

        var completion = FaultPlaces.SyntaxAt(place, cancellation);
        var model = loaded.ModelOf(completion.SyntaxTree);
        return FinalCompletion.Of(completion, model, cancellation) is { } final && final.Guards(exit)
            ? new Plan("Complete the channel in a finally block", [TryFinally.Around(final)])
            : null;
    }
}
