using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Guesses, without binding, which methods join a task or pass a guard for their caller. Those are followed even
/// if they never see the channel. A wrong guess costs time or a proof, and never makes one.
/// </summary>
internal sealed class OrderingHelpers(CodeBase code)
{
    private const int MostCharacters = 1_000;

    private static readonly string[] s_lockWords = ["Lock", "Enter", "Acquire", "Wait"];

    private readonly Dictionary<ISymbol, bool> _known = new(SymbolEqualityComparer.Default);

    public static bool IsNamedLikeLock(string method) => s_lockWords.Any(method.Contains);

    public bool IsSmall(IMethodSymbol method) => code.DeclarationOf(method) is { Span.Length: <= MostCharacters };

    public bool MayOrder(IMethodSymbol method) => code.Owns(method) && !method.IsConstructor() && _known.GetOrAdd(method.Definition(), _ =>
        code.DeclarationOf(method) is { Span.Length: <= MostCharacters } declaration
        && (method.Parameters.Any(parameter => parameter.Type.IsJoinable())
            || declaration.DescendantNodes().Any(part => Orders(part, method.ContainingType))));

    /// <summary>What the result of a method says, if it is the outcome of an atomic exchange on its receiver.</summary>
    public Condition AnswerOf(IMethodSymbol method, Variable? receiver)
    {
        if (!method.ReturnType.IsBoolean() || !MayOrder(method) || code.BodyToCall(method) is not { Defect: null } body)
        {
            return default;
        }

        Pass? InCaller(Instruction? fact) => fact switch
        {
            Pass { IsAtomic: true, Field: { IsStatic: true, Symbol: not null } } pass => pass,
            Pass { IsAtomic: true, Object: { } owner } pass when owner == body.This => pass with { Object = receiver },
            _ => null,
        };

        return new(InCaller(body.Answer.WhenTrue), InCaller(body.Answer.WhenFalse));
    }

    private static bool Orders(SyntaxNode part, INamedTypeSymbol type) => part is IdentifierNameSyntax { Identifier.ValueText: var name }
        && (name is nameof(Interlocked.Exchange) or nameof(Interlocked.CompareExchange) || type.GetMembers(name).Any(KeepsTask));

    private static bool KeepsTask(ISymbol member) => member switch
    {
        IFieldSymbol { IsReadOnly: true } field => field.Type.IsJoinable(),
        IPropertySymbol { SetMethod: null } property => property.Type.IsJoinable(),
        _ => false,
    };
}
