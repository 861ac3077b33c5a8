using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>Finds <c>#if</c> code that can make another build of the same source use a channel differently.</summary>
internal static class ConditionalCode
{
    public static Location? Near(ChannelAnalysis analysis, CodeBase code)
    {
        var bodies = analysis.Frames.Select(frame => frame.Body).Distinct().ToList();

        // Another call of a member that anyone may call changes nothing.
        var closed = bodies.Where(body => body.Parent is null && code.Boundary.WhyVisible(body.Method) is null)
            .Select(body => body.IsConstructor ? body.Method.ContainingType : body.Method.AssociatedSymbol ?? body.Method);
        var members = analysis.Heap.Fields.Select(field => field.Symbol).OfType<ISymbol>().Concat(closed);
        var conditional = bodies.FindAll(body => body.Syntax.ContainsDirectives);
        var hidden = conditional.Select(body => body.Syntax).OfType<CompilationUnitSyntax>().SelectMany(AfterStatements);
        var mentions = members.SelectMany(member => code.References.MentionsOf(member).Disabled);
        return conditional.SelectMany(ConditionsIn).Concat(hidden).Concat(mentions).FirstOrDefault();
    }

    /// <summary>A condition after the last top-level statement belongs to whatever follows, but may hide more of them.</summary>
    private static IEnumerable<Location> AfterStatements(CompilationUnitSyntax file) =>
        file.CodeParts().Last().GetLastToken().GetNextToken(includeZeroWidth: true).LeadingTrivia
            .Where(trivia => trivia.IsKind(SyntaxKind.DisabledTextTrivia)).Select(trivia => trivia.GetLocation());

    private static IEnumerable<Location> ConditionsIn(Body body) =>
        from part in body.Syntax.CodeParts()
        where part.ContainsDirectives
        from trivia in part.DescendantTrivia()
        where trivia.IsKind(SyntaxKind.IfDirectiveTrivia) && (part != body.Syntax || trivia.SpanStart > part.SpanStart)
        select trivia.GetLocation();
}
