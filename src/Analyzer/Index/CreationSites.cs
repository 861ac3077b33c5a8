using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Index;

/// <summary>Finds the uses of channel factories: candidates by name, then confirmed by symbol.</summary>
internal static class CreationSites
{
    private static readonly string[] s_bclFactories = ["CreateBounded", "CreateUnbounded", "CreateUnboundedPrioritized"];

    private static readonly string[] s_chanFactories =
        ["Create", "CreateFanIn", "CreateFanOut", "CreateOneToOne", "CreateOneShot", "CreateOneShotToOne"];

    /// <summary>The names in a tree that may be a factory. Nothing is bound.</summary>
    public static IEnumerable<SimpleNameSyntax> Candidates(SyntaxTree tree, NameIndex names) =>
        s_bclFactories.Concat(s_chanFactories)
            .Where(factory => NameIndex.MayMention(tree, factory))
            .SelectMany(factory => NameIndex.Find(factory, [tree]).Names)
            .Where(name => name.Identifier.ValueText != "Create" || (name is GenericNameSyntax && MayBeOfChan(name, names)))
            .Where(name => !name.Ancestors().Any(Syntaxes.IsNameOf))
            .OrderBy(name => name.SpanStart);

    public static CreationSite? Confirm(SimpleNameSyntax name, SemanticModel model, CancellationToken cancellation)
    {
        var info = model.GetSymbolInfo(name, cancellation);
        if ((info.Symbol ?? info.CandidateSymbols.FirstOrDefault()) is not IMethodSymbol factory || FamilyOf(factory) is not { } family)
        {
            return null;
        }

        var syntax = name.Qualifier() is null ? name : name.Parent!;
        if (syntax.Parent is InvocationExpressionSyntax call && call.Expression == syntax)
        {
            syntax = call;
        }

        return new CreationSite(syntax, factory, family, NameOf(syntax));
    }

    public static ChannelFamily? FamilyOf(IMethodSymbol method) => method.ContainingType switch
    {
        { Name: "Chan", Arity: 0 } type when type.ContainingNamespace.ToDisplayString() == "Topology"
            && s_chanFactories.Contains(method.Name) => ChannelFamily.Chan,
        { Name: "Channel", Arity: 0 } type when type.ContainingNamespace.ToDisplayString() == "System.Threading.Channels"
            && s_bclFactories.Contains(method.Name) => ChannelFamily.Bcl,
        _ => null,
    };

    /// <summary>Many types have a <c>Create</c>. It is ours only if its qualifier is <c>Chan</c>, or a directive hides that.</summary>
    private static bool MayBeOfChan(SimpleNameSyntax name, NameIndex names)
    {
        var qualifier = name.StandsAlone() ? null : (name.Parent as MemberAccessExpressionSyntax)?.Expression.GetLastToken().ValueText;
        return qualifier == "Chan" || names.UsingsOf("Chan").Any(directive => directive.Alias?.Name.Identifier.ValueText == qualifier);
    }

    private static string NameOf(SyntaxNode creation) =>
        creation.Ancestors().Select(node => node switch
        {
            VariableDeclaratorSyntax variable => variable.Identifier.ValueText,
            AssignmentExpressionSyntax { Left: MemberAccessExpressionSyntax member } => member.Name.Identifier.ValueText,
            AssignmentExpressionSyntax { Left: IdentifierNameSyntax target } when !target.Identifier.IsKind(SyntaxKind.UnderscoreToken) =>
                target.Identifier.ValueText,
            PropertyDeclarationSyntax property => property.Identifier.ValueText,
            LocalFunctionStatementSyntax function => function.Identifier.ValueText + "()",
            MethodDeclarationSyntax method => method.Identifier.ValueText + "()",
            BaseTypeDeclarationSyntax type => type.Identifier.ValueText,
            _ => null,
        }).FirstOrDefault(name => name is not null) ?? "channel";
}
