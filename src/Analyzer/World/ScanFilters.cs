using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.World;

/// <summary>
/// Reads the filter of an assembly scan. The scan's result is followed to a test that every class must pass before anything else
/// is done with it. Each method gives the types whose subtypes can pass, or null if it cannot show that the others do not.
/// </summary>
internal sealed class ScanFilters(CodeBase code)
{
    /// <summary>The operators that give some of the types that they are given.</summary>
    private static readonly string[] s_sameElements = ["Where", "ToList", "ToArray", "AsEnumerable", "Distinct", "OrderBy", "ThenBy"];

    public List<ITypeSymbol>? Of(SimpleNameSyntax scan)
    {
        var result = scan.Call() ?? (scan.Qualifier() is null ? scan : scan.Parent!);
        var kept = scan.Identifier.ValueText == "AddClasses" ? OfSelector(scan.Call()) : OfSequence(result);
        var types = kept?.Select(code.TypeOf).ToList();
        return types is [_, ..] && types.TrueForAll(type => type is INamedTypeSymbol) ? [.. types.OfType<ITypeSymbol>()] : null;
    }

    /// <summary>The name and the arguments of the method that is called on the value.</summary>
    private static (string Name, InvocationExpressionSyntax Call)? CallOn(SyntaxNode value) =>
        value.Parent is MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax call } access && access.Expression == value
            ? (access.Name.Identifier.ValueText, call)
            : null;

    private static (string Parameter, ExpressionSyntax Body)? LambdaOf(InvocationExpressionSyntax? call) =>
        call?.ArgumentList.Arguments is [{ Expression: SimpleLambdaExpressionSyntax { ExpressionBody: { } body } lambda }, ..]
            ? (lambda.Parameter.Identifier.ValueText, body)
            : null;

    private static bool Names(SyntaxNode? value, string variable) =>
        value is IdentifierNameSyntax name && name.Identifier.ValueText == variable;

    /// <summary>Whether the operator's function may hand each type to other code, which could construct it.</summary>
    private static bool PassesOn(InvocationExpressionSyntax call) => call.ArgumentList.Arguments.Count > 0
        && (LambdaOf(call) is not var (type, body)
            || body.DescendantNodes().OfType<ArgumentSyntax>().Any(argument => Names(argument.Expression, type)));

    private static List<TypeSyntax>? Written(SyntaxNode? type) => type is TypeOfExpressionSyntax typeOf ? [typeOf.Type] : null;

    /// <summary>The filter of Scrutor and Autofac, which is one link of a chain of calls.</summary>
    private static List<TypeSyntax>? OfAssignableTo(InvocationExpressionSyntax call) => FrameworkCalls.NameOf(call) switch
    {
        { Identifier.ValueText: not ("AssignableTo" or "AssignableToAny") } or null => null,
        GenericNameSyntax generic => [.. generic.TypeArgumentList.Arguments],
        _ => call.ArgumentList.Arguments.Select(argument => Written(argument.Expression)).Aggregate((List<TypeSyntax>?)[], Both),
    };

    private static List<TypeSyntax>? OfSelector(InvocationExpressionSyntax? scan) => LambdaOf(scan)?.Body
        .DescendantNodesAndSelf(part => part is InvocationExpressionSyntax or MemberAccessExpressionSyntax)
        .OfType<InvocationExpressionSyntax>().Select(OfAssignableTo).FirstOrDefault(types => types is not null);

    private static List<TypeSyntax>? Both(List<TypeSyntax>? some, List<TypeSyntax>? others) =>
        some is null || others is null ? null : [.. some, .. others];

    /// <summary>What follows if the test has this outcome, given what follows from each of its simplest parts being true.</summary>
    private static List<TypeSyntax>? Implied(ExpressionSyntax test, bool outcome, Func<ExpressionSyntax, List<TypeSyntax>?> ofPart) =>
        test switch
        {
            ParenthesizedExpressionSyntax inner => Implied(inner.Expression, outcome, ofPart),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "!" } negation => Implied(negation.Operand, !outcome, ofPart),
            BinaryExpressionSyntax { OperatorToken.Text: "&&" or "||" } pair => pair.IsKind(SyntaxKind.LogicalAndExpression) == outcome
                ? Implied(pair.Left, outcome, ofPart) ?? Implied(pair.Right, outcome, ofPart)
                : Both(Implied(pair.Left, outcome, ofPart), Implied(pair.Right, outcome, ofPart)),
            _ => outcome ? ofPart(test) : null,
        };

    private static List<TypeSyntax>? OfTest(ExpressionSyntax test, bool outcome, string type) => Implied(test, outcome, part =>
        part is InvocationExpressionSyntax { ArgumentList.Arguments: [{ Expression: var argument }] } call
        && FrameworkCalls.NameOf(call) is { } name
            ? name.Identifier.ValueText switch
            {
                "IsAssignableFrom" when Names(argument, type) => Written(name.Qualifier()),
                "IsAssignableTo" or "IsSubclassOf" when Names(name.Qualifier(), type) => Written(argument),
                "Contains" when AreInterfacesOf(name.Qualifier(), type) => Written(argument),
                "Any" => OfInterfaces(call, type),
                _ => null,
            }
            : null);

    private static bool AreInterfacesOf(SyntaxNode? value, string type) =>
        (FrameworkCalls.NameOf(value) ?? (value as MemberAccessExpressionSyntax)?.Name)
            is { Identifier.ValueText: "GetInterfaces" or "ImplementedInterfaces" } member && Names(member.Qualifier(), type);

    /// <summary>A call on the interfaces of the type, whose lambda compares each with some that it names.</summary>
    private static List<TypeSyntax>? OfInterfaces(InvocationExpressionSyntax call, string type)
    {
        if (!AreInterfacesOf(FrameworkCalls.NameOf(call)?.Qualifier(), type) || LambdaOf(call) is not var (contract, test))
        {
            return null;
        }

        bool IsContract(ExpressionSyntax side) => Names(side, contract)
            || (FrameworkCalls.NameOf(side) is { Identifier.ValueText: "GetGenericTypeDefinition" } open
                && Names(open.Qualifier(), contract));
        return Implied(test, outcome: true, part => part is BinaryExpressionSyntax { OperatorToken.Text: "==" } pair
            ? IsContract(pair.Left) ? Written(pair.Right) : IsContract(pair.Right) ? Written(pair.Left) : null
            : null);
    }

    /// <summary>The statements of a loop over the types: it skips some, and then does all the rest under one test.</summary>
    private static List<TypeSyntax>? OfStatements(IReadOnlyList<StatementSyntax> statements, string type) => statements switch
    {
        [BlockSyntax block] => OfStatements(block.Statements, type),
        [IfStatementSyntax { Else: null, Statement: ContinueStatementSyntax or BlockSyntax { Statements: [ContinueStatementSyntax] } } skip,
            ..] => OfTest(skip.Condition, outcome: false, type) ?? OfStatements([.. statements.Skip(1)], type),
        [IfStatementSyntax { Else: null } only] => OfTest(only.Condition, outcome: true, type) ?? OfStatements([only.Statement], type),
        [ForEachStatementSyntax { Expression: InvocationExpressionSyntax call }]
            when FrameworkCalls.NameOf(call)?.Identifier.ValueText == "Where" => OfInterfaces(call, type),
        _ => null,
    };

    private static List<TypeSyntax>? OfQuery(FromClauseSyntax from) =>
        (from.Parent is QueryExpressionSyntax query ? query.Body.Clauses : ((QueryBodySyntax)from.Parent!).Clauses)
        .SkipWhile(clause => clause.SpanStart <= from.SpanStart).TakeWhile(clause => clause is WhereClauseSyntax)
        .Select(clause => OfTest(((WhereClauseSyntax)clause).Condition, outcome: true, from.Identifier.ValueText))
        .FirstOrDefault(types => types is not null);

    private List<TypeSyntax>? OfSequence(SyntaxNode types) => types.Parent switch
    {
        _ when CallOn(types) is var (name, call) => OfAssignableTo(call)
            ?? (name == "Where" && LambdaOf(call) is var (type, test) ? OfTest(test, outcome: true, type) : null)
            ?? (s_sameElements.Contains(name) && !PassesOn(call) ? OfSequence(call) : null),
        SimpleLambdaExpressionSyntax { Parent.Parent.Parent: InvocationExpressionSyntax call }
            when FrameworkCalls.NameOf(call)?.Identifier.ValueText == "SelectMany" && call.ArgumentList.Arguments.Count == 1 =>
            OfSequence(call),
        ForEachStatementSyntax loop => OfStatements([loop.Statement], loop.Identifier.ValueText),
        FromClauseSyntax from => OfQuery(from),
        EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax { Parent.Parent: LocalDeclarationStatementSyntax } local } =>
            NameIndex.Find(local.Identifier.ValueText, [local.SyntaxTree]).Names
                .Where(use => use.SpanStart > local.Span.End && code.MeaningsOf(use) is [ILocalSymbol used]
                    && code.DeclarationOf(used) == local)
                .Select(OfSequence).Aggregate((List<TypeSyntax>?)[], Both),
        _ => null,
    };
}
