using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Rules;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>Replaces a <c>Complete</c> that may come second with <c>TryComplete</c>, which does the same on an open channel.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(TryCompleteFix))]
[Shared]
public sealed class TryCompleteFix : ChannelFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(RepeatedCompletion.Id);

    private protected override Plan? PlanFor(Creation loaded, CancellationToken cancellation)
    {
        var place = loaded.Channel.Report.Faults.DoubleCompletions.Select(found => found.Second.Location).FirstOrDefault(loaded.IsAbout);
        if (place is null || FaultPlaces.SyntaxAt(place, cancellation) is not InvocationExpressionSyntax call)
        {
            return null;
        }

        return call.Ancestors().First(outer => outer is not ConditionalAccessExpressionSyntax) is LambdaExpressionSyntax
            ? Plan.Refused("TryComplete returns a value, which would change the type of the lambda")
            : new Plan("Use TryComplete", [Edit.Replace(call.Expression.GetLastToken(), "TryComplete")]);
    }
}
