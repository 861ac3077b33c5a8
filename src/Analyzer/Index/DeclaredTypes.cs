using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.Analyzer.Index;

/// <summary>
/// Reads the type of a variable off its declaration, where the text leaves no doubt of which that is. Asking
/// Roslyn builds the symbols of every member of the type, and of every scope of the method.
/// </summary>
internal static class DeclaredTypes
{
    /// <summary>The type that the name was declared with, written so that it means the same anywhere in the enclosing type.</summary>
    /// <param name="inherits">Whether a type has a base class, whose members hide the parameters of a primary constructor.</param>
    public static TypeSyntax? TypeOf(IdentifierNameSyntax use, Func<TypeDeclarationSyntax, bool> inherits)
    {
        if (use.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not BaseMethodDeclarationSyntax method
            || method.Parent is not TypeDeclarationSyntax { ContainsDiagnostics: false } type
            || use.Ancestors().Any(HasTypeParameters))
        {
            return null;
        }

        var inType = NameIndex.Find(use.Identifier.ValueText, [use.SyntaxTree]).Tokens
            .Where(token => token.Parent is not SimpleNameSyntax && type.Span.Contains(token.Span))
            .Select(token => token.Parent!)
            .ToList();
        return inType.FindAll(method.Contains) switch
        {
            [ParameterSyntax parameter] when parameter.Parent == method.ParameterList => parameter.Type,
            [VariableDeclaratorSyntax local] => OfLocal(local, use),
            [] when inType is [ParameterSyntax primary] && primary.Parent?.Parent == type =>
                type.Modifiers.Any(SyntaxKind.PartialKeyword) || inherits(type) ? null : primary.Type,
            [] => OfField(inType, type),
            _ => null,
        };
    }

    private static bool HasTypeParameters(SyntaxNode function) =>
        function is MethodDeclarationSyntax { Arity: > 0 } or LocalFunctionStatementSyntax { TypeParameterList: not null };

    private static TypeSyntax? OfLocal(VariableDeclaratorSyntax local, SyntaxNode use)
    {
        if (local.Parent?.Parent is not LocalDeclarationStatementSyntax { Parent: BlockSyntax scope } statement || !scope.Contains(use))
        {
            return null;
        }

        var written = statement.Declaration.Type;
        return written.IsVar ? (local.Initializer?.Value as ObjectCreationExpressionSyntax)?.Type : written;
    }

    private static TypeSyntax? OfField(List<SyntaxNode> declarations, TypeDeclarationSyntax type) => declarations
        .Select(declarator => declarator.Parent?.Parent)
        .OfType<FieldDeclarationSyntax>()
        .FirstOrDefault(member => member.Parent == type)?.Declaration.Type;
}
