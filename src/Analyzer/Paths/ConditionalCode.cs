using Microsoft.CodeAnalysis.CSharp;
using Topology.Analyzer.Lowering;

namespace Topology.Analyzer.Paths;

/// <summary>Finds <c>#if</c> code that can make another build of the same source use a channel differently.</summary>
internal static class ConditionalCode
{
    public static Location? Near(Judge judge, CodeBase code)
    {
        var bodies = judge.Frames.Where(frame => frame.Works.Any() || frame.Key.Seed is not null).Select(frame => frame.Body).Distinct().ToList();
        var inBodies = bodies.SelectMany(body => body.Syntax switch
        {
            { ContainsDirectives: false } => [],
            Microsoft.CodeAnalysis.CSharp.Syntax.TypeDeclarationSyntax => [],
            var syntax => syntax.DescendantTrivia().Where(trivia => trivia.IsKind(SyntaxKind.IfDirectiveTrivia) && trivia.SpanStart > syntax.SpanStart).Select(trivia => trivia.GetLocation()),
        });
        var members = judge.Heap.Fields.Select(field => field.Symbol)
            .Concat(bodies.Where(body => body.Parent is null && !body.IsConstructor && code.Boundary.WhyVisible(body.Method) is null).Select(body => body.Method.AssociatedSymbol ?? body.Method));
        var types = bodies.Where(body => body.IsConstructor && judge.Heap.Slice.Includes(body) == false && code.Boundary.WhyVisible(body.Method) is null).Select(body => body.Method.ContainingType);
        return inBodies.Concat(members.OfType<ISymbol>().Concat(types).SelectMany(member => code.References.MentionsOf(member).Disabled)).FirstOrDefault();
    }
}
