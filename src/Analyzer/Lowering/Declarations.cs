using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Reads the type of a variable off its declaration, where the text leaves no doubt of which that is. Asking
/// Roslyn builds the symbols of every member of the type, and of every scope of the method.
/// </summary>
internal static class Declarations
{
    /// <summary>The type that the name was declared with, written so that it means the same anywhere in the enclosing type.</summary>
    /// <param name="inherits">Whether the enclosing type has a base class, whose members hide the parameters of a primary constructor.</param>
    public static TypeSyntax? TypeOf(IdentifierNameSyntax use, Func<TypeDeclarationSyntax, bool> inherits)
    {
        if (use.FirstAncestorOrSelf<MemberDeclarationSyntax>() is not BaseMethodDeclarationSyntax { Parent: TypeDeclarationSyntax type } method
            || use.Ancestors().Any(outer => outer is MethodDeclarationSyntax { Arity: > 0 } or LocalFunctionStatementSyntax { TypeParameterList: not null })
            || type.ContainsDiagnostics)
        {
            return null;
        }

        var name = use.Identifier.ValueText;
        var inMethod = NameIndex.Find(name, [use.SyntaxTree]).Tokens
            .Where(token => token.Parent is not SimpleNameSyntax && method.Span.Contains(token.Span))
            .Select(token => token.Parent)
            .ToList();
        return inMethod switch
        {
            [] => OfMember(name, type, inherits),
            [ParameterSyntax parameter] when parameter.Parent == method.ParameterList => parameter.Type,
            [VariableDeclaratorSyntax { Parent.Parent: LocalDeclarationStatementSyntax { Parent: BlockSyntax scope } } local] when scope.Contains(use) => OfLocal(local),
            _ => null,
        };
    }

    private static TypeSyntax? OfLocal(VariableDeclaratorSyntax local) => local.Parent is VariableDeclarationSyntax { Type: { IsVar: false } written }
        ? written
        : (local.Initializer?.Value as ObjectCreationExpressionSyntax)?.Type;

    private static TypeSyntax? OfMember(string name, TypeDeclarationSyntax type, Func<TypeDeclarationSyntax, bool> inherits)
    {
        var declarations = NameIndex.Find(name, [type.SyntaxTree]).Tokens
            .Where(token => token.Parent is not SimpleNameSyntax && type.Span.Contains(token.Span))
            .Select(token => token.Parent)
            .ToList();
        var field = declarations.Select(declaration => declaration?.Parent?.Parent).OfType<FieldDeclarationSyntax>().FirstOrDefault(member => member.Parent == type);
        return (field, declarations) switch
        {
            ({ }, _) => field.Declaration.Type,
            (_, [ParameterSyntax parameter]) when parameter.Parent?.Parent == type && !type.Modifiers.Any(SyntaxKind.PartialKeyword) && !inherits(type) => parameter.Type,
            _ => null,
        };
    }
}
