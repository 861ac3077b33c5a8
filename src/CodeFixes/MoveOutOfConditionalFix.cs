using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Rules;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>Runs an operation in a statement of its own, and gives its result to the <c>[Conditional]</c> call that held it.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(MoveOutOfConditionalFix))]
[Shared]
public sealed class MoveOutOfConditionalFix : ChannelFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(ConditionalOperation.Id);

    private protected override Plan? PlanFor(Creation loaded, CancellationToken cancellation)
    {
        var place = loaded.Channel.Report.Faults.OmittedOperations.Select(found => found.Operation.Location).FirstOrDefault(loaded.IsAbout);
        if (place is null)
        {
            return null;
        }

        var (operation, model) = (WithItsAwait(FaultPlaces.SyntaxAt(place, cancellation)), loaded.ModelOf(place.SourceTree!));
        bool IsConditional(SyntaxNode syntax) => syntax is ExpressionStatementSyntax { Expression: InvocationExpressionSyntax call }
            && model.GetSymbolInfo(call, cancellation).Symbol?.Has("System.Diagnostics.ConditionalAttribute") is true;
        var around = operation.Ancestors()
            .First(outer => outer is StatementSyntax or LambdaExpressionSyntax or ArrowExpressionClauseSyntax);
        if (around is not ExpressionStatementSyntax statement || !IsConditional(statement) || !RunsFirst(operation, statement))
        {
            return Plan.Refused("the operation is not the first thing that a statement of its own evaluates");
        }

        // Fix All plans each statement alone, so each takes its name by its rank.
        var rank = FreshNames.MemberAround(statement).DescendantNodes().TakeWhile(earlier => earlier != statement).Count(IsConditional);
        var name = FreshNames.For("result", statement).ElementAt(rank);
        var needsBlock = statement.Parent is not (BlockSyntax or GlobalStatementSyntax or SwitchSectionSyntax);
        var gap = Layout.StartsLine(statement) && !needsBlock
            ? Layout.LineBreak(statement.SyntaxTree) + Layout.Indentation(statement)
            : " ";
        return new Plan(
            "Run the operation before the call",
            [
                Edit.Insert(statement.SyntaxTree, statement.SpanStart, $"{(needsBlock ? "{ " : "")}var {name} = {operation};{gap}"),
                Edit.Replace(operation, name),
                .. needsBlock ? new[] { Edit.Append(statement, " }") } : [],
            ]);
    }

    /// <summary>The operation with the <c>?.</c> before it and the wait for it.</summary>
    private static SyntaxNode WithItsAwait(SyntaxNode operation) => operation.Parent switch
    {
        AwaitExpressionSyntax or ConditionalAccessExpressionSyntax
            or MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Result" } => WithItsAwait(operation.Parent),
        MemberAccessExpressionSyntax { Name.Identifier.ValueText: "ConfigureAwait" or "AsTask" or "GetAwaiter" or "GetResult" } adapter =>
            WithItsAwait(adapter.Parent!),
        _ => operation,
    };

    /// <summary>
    /// Whether no test guards the operation and nothing with an effect comes before it. The message of an assertion is
    /// guarded too, since it may be formatted only if the assertion fails.
    /// </summary>
    private static bool RunsFirst(SyntaxNode operation, ExpressionStatementSyntax statement) =>
        !statement.ContainsDirectives
        && !statement.DescendantNodes().Any(part => part.Span.End <= operation.SpanStart
            && part is ArgumentSyntax or InvocationExpressionSyntax or AssignmentExpressionSyntax or PostfixUnaryExpressionSyntax
                or AwaitExpressionSyntax or SingleVariableDesignationSyntax)
        && operation.AncestorsAndSelf().TakeWhile(inner => inner != statement).All(inner => inner.Parent switch
        {
            BinaryExpressionSyntax pair => inner == pair.Left
                || pair.Kind() is not (SyntaxKind.LogicalAndExpression or SyntaxKind.LogicalOrExpression or SyntaxKind.CoalesceExpression),
            ConditionalExpressionSyntax choice => inner == choice.Condition,
            var outer => outer is not (SwitchExpressionArmSyntax or ConditionalAccessExpressionSyntax or QueryBodySyntax),
        });
}
