using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Tells, by type, whether objects of a class reach code that can use them by reflection. The flow cannot tell that for an object
/// that came out of a container or a collection. But such an object is held in variables of its own type until it is handed
/// over, so the search starts from the mentions of that type and follows the names that they declare.
/// </summary>
internal sealed class Handovers(CodeBase code)
{
    private readonly Dictionary<ISymbol, Exposure> _known = new(SymbolEqualityComparer.Default);

    /// <summary>What may be done to an object of the class, through a reference of its own type, a base type or an interface.</summary>
    public Exposure Of(INamedTypeSymbol type) => type.SelfAndBases().Concat(type.AllInterfaces).Where(code.Owns)
        .Select(declared => _known.GetOrAdd(declared.OriginalDefinition, _ => Search(declared)))
        .DefaultIfEmpty()
        .Max();

    private static bool IsAnyObject(ITypeSymbol? type) => type is IArrayTypeSymbol array
        ? IsAnyObject(array.ElementType)
        : type is null or { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.Dynamic or TypeKind.TypeParameter or TypeKind.Error };

    /// <summary>The outermost expression that has the same value.</summary>
    private static ExpressionSyntax Widened(ExpressionSyntax value) => value.Parent switch
    {
        ParenthesizedExpressionSyntax or PostfixUnaryExpressionSyntax or AwaitExpressionSyntax or CastExpressionSyntax => Widened((ExpressionSyntax)value.Parent),
        ConditionalExpressionSyntax choice when choice.Condition != value => Widened(choice),
        BinaryExpressionSyntax pair when pair.Kind() is SyntaxKind.CoalesceExpression or SyntaxKind.AsExpression => Widened(pair),
        MemberAccessExpressionSyntax access when access.Name == value => Widened(access),
        InvocationExpressionSyntax call when call.Expression == value => Widened(call),
        ElementAccessExpressionSyntax element when element.Expression == value => Widened(element),
        _ => value,
    };

    private Exposure Search(INamedTypeSymbol type)
    {
        var own = type.DeclaringSyntaxReferences.SelectMany(part => part.GetSyntax(code.Cancellation).DescendantNodes()).ToList();
        var values = code.Hierarchy.MentionsOf(type).SelectMany(ValuesOf).Concat(own.OfType<ThisExpressionSyntax>())
            .Select(Widened).Reach(value => DeclaredFrom(value).Select(Widened));
        var asksOwnType = own.OfType<IdentifierNameSyntax>().Any(name => name.StandsAlone() && KeepsType(name));
        return values.Select(value => ExposureAt(value, type)).Append(asksOwnType ? Exposure.Known : Exposure.None).Max();
    }

    /// <summary>The expressions that have the mentioned type, or hold objects of it.</summary>
    private IEnumerable<ExpressionSyntax> ValuesOf(SimpleNameSyntax mention) =>
        mention.Ancestors().FirstOrDefault(outer => outer is not (TypeSyntax or TypeArgumentListSyntax)) switch
        {
            ParameterSyntax { Parent.Parent: { } function } parameter => UsesOf(parameter.Identifier, function is RecordDeclarationSyntax ? null : function),
            VariableDeclarationSyntax variables => variables.Variables.SelectMany(variable => UsesOf(variable.Identifier, ScopeOf(variables))),
            PropertyDeclarationSyntax property => UsesOf(property.Identifier, ScopeOf(property)),
            MethodDeclarationSyntax method => UsesOf(method.Identifier, ScopeOf(method)),
            LocalFunctionStatementSyntax function => UsesOf(function.Identifier, ScopeOf(function)),
            ForEachStatementSyntax loop => UsesOf(loop.Identifier, loop),
            DeclarationPatternSyntax { Designation: SingleVariableDesignationSyntax local } => UsesOf(local.Identifier, ScopeOf(local)),
            DeclarationExpressionSyntax { Designation: SingleVariableDesignationSyntax local } => UsesOf(local.Identifier, ScopeOf(local)),
            MemberAccessExpressionSyntax access when access.Name.Contains(mention) && access.Name != mention => [access],
            ExpressionSyntax value and (ObjectCreationExpressionSyntax or CastExpressionSyntax or BinaryExpressionSyntax or InvocationExpressionSyntax) => [value],
            _ => [],
        };

    /// <summary>The uses of a variable that takes its type from the value.</summary>
    private IEnumerable<ExpressionSyntax> DeclaredFrom(ExpressionSyntax value) => value.Parent switch
    {
        EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Type.IsVar: true } } local } =>
            UsesOf(local.Identifier, ScopeOf(local)),
        ForEachStatementSyntax { Type.IsVar: true } loop => UsesOf(loop.Identifier, loop),
        _ => [],
    };

    /// <summary>The function around a local, or the file of a private member; null for a member that any file may use.</summary>
    private static SyntaxNode? ScopeOf(SyntaxNode declaration) => declaration.FirstAncestorOrSelf<MemberDeclarationSyntax>() switch
    {
        GlobalStatementSyntax statement => statement.Parent,
        { } member when member != declaration && member != declaration.Parent => member,
        { Parent: TypeDeclarationSyntax type } member when type is not InterfaceDeclarationSyntax && !type.Modifiers.Any(SyntaxKind.PartialKeyword)
            && !member.Modifiers.Any(modifier => modifier.Kind() is SyntaxKind.PublicKeyword or SyntaxKind.InternalKeyword or SyntaxKind.ProtectedKeyword) => type,
        _ => null,
    };

    private IEnumerable<ExpressionSyntax> UsesOf(SyntaxToken declared, SyntaxNode? scope) =>
        (scope is null || (scope is TypeDeclarationSyntax type && type.Modifiers.Any(SyntaxKind.PartialKeyword))
            ? code.Names.Find(declared.ValueText).Names
            : NameIndex.Find(declared.ValueText, [scope.SyntaxTree]).Names.Where(scope.Contains))
        .Where(Syntaxes.MayBeUse);

    /// <summary>Whether the name is that of <c>GetType()</c>, and more is done with its result than to print or compare it.</summary>
    private static bool KeepsType(SimpleNameSyntax name) => name.Identifier.ValueText == nameof(GetType)
        && name.Call() is { ArgumentList.Arguments: [] } call
        && call.Parent is not (BinaryExpressionSyntax or InterpolationSyntax or MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Name" or "FullName" or "Assembly" });

    private Exposure ExposureAt(ExpressionSyntax value, INamedTypeSymbol type)
    {
        var isUsedWhole = value.Parent is ArgumentSyntax or EqualsValueClauseSyntax or ReturnStatementSyntax or ArrowExpressionClauseSyntax
            or InitializerExpressionSyntax or ExpressionElementSyntax || (value.Parent is AssignmentExpressionSyntax assignment && assignment.Right == value);
        var asksType = value.Parent is MemberAccessExpressionSyntax access && KeepsType(access.Name);
        if (!(isUsedWhole || asksType) || !MayHold(value, type))
        {
            return Exposure.None;
        }

        var model = code.Model(value.SyntaxTree);
        if (value.Parent is not ArgumentSyntax { Parent: ArgumentListSyntax { Parent: { } call } })
        {
            var isUnseen = value.Parent is AssignmentExpressionSyntax { Left: var target }
                && model.GetSymbolInfo(target, code.Cancellation).Symbol is var stored && (stored is null || !code.Owns(stored)) && IsAnyObject(code.TypeOf(target))
                && stored is not IDiscardSymbol && stored?.IsPlatform() != true;
            return isUnseen ? Exposure.CallsObjects
                : asksType || model.GetTypeInfo(value, code.Cancellation).ConvertedType is { SpecialType: SpecialType.System_Object } ? Exposure.Known
                : Exposure.None;
        }

        if (code.Registrations.Direct(call) is not null)
        {
            return Exposure.None;
        }

        var info = model.GetSymbolInfo(call, code.Cancellation);
        var callees = info.CandidateSymbols.Append(info.Symbol).OfType<IMethodSymbol>().ToList();
        var takesAny = info.Symbol is null || (model.GetOperation(value.Parent, code.Cancellation) as Microsoft.CodeAnalysis.Operations.IArgumentOperation)?.Parameter is not { } parameter
            || IsAnyObject(parameter.OriginalDefinition.Type);
        return !takesAny ? Exposure.None
            : callees.Count == 0 || callees.Exists(callee => !code.Owns(callee) && !callee.IsPlatform() && !callee.IsUnder(Types.Serialisers)) ? Exposure.CallsObjects
            : callees.Exists(callee => code.Owns(callee) && callee.MethodKind != MethodKind.DelegateInvoke) ? Exposure.Known
            : Exposure.None;
    }

    /// <summary>Names are matched by their spelling, so the type of each use is checked.</summary>
    private bool MayHold(ExpressionSyntax value, INamedTypeSymbol type) => value.DescendantNodesAndSelf(inner => inner is ParenthesizedExpressionSyntax or CastExpressionSyntax or BinaryExpressionSyntax or ConditionalExpressionSyntax)
        .OfType<ExpressionSyntax>()
        .Any(part => code.TypeOf(part) is { } found && (found.Same(type) || (!code.Owns(found) && found.Name != "ILogger" && found.Parts().Any(type.Same))));
}
