using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Tells, by type, whether objects of a class are given to a package that may call them by reflection. The flow cannot tell that
/// for an object that came out of a container or a collection. But such an object is held in variables of its own type until it
/// is handed over, so the search starts from the mentions of that type and follows the names that they declare.
/// </summary>
/// <param name="ofTypeParameter">What a generic member of the program lets others do with its type argument.</param>
internal sealed class Handovers(CodeBase code, Func<ITypeParameterSymbol, Exposure> ofTypeParameter)
{
    /// <summary>A serialiser's methods that fill a collection which they are given, with objects that they construct.</summary>
    private static readonly string[] s_fillingVerbs = ["Bind", "Populate", "Deserialize"];

    private readonly Dictionary<ISymbol, Exposure> _known = new(SymbolEqualityComparer.Default);
    private readonly Dictionary<string, bool> _extensions = [];

    /// <summary>What may be done with the class, given a reference of its own type, a base type or an interface.</summary>
    public Exposure Of(INamedTypeSymbol type) => type.SelfAndBases().Concat(type.AllInterfaces).Where(code.Owns)
        .Select(declared => _known.GetOrAdd(declared.OriginalDefinition, _ => Search(declared)))
        .DefaultIfEmpty()
        .Max();

    private static bool IsAnyObject(ITypeSymbol? type) => type is null || type.Parts().Last()
        is { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.Dynamic or TypeKind.TypeParameter or TypeKind.Error };

    /// <summary>The outermost expression that has the same value, or gives it when it is called.</summary>
    private static ExpressionSyntax Widened(ExpressionSyntax value) => value.Parent switch
    {
        ParenthesizedExpressionSyntax or PostfixUnaryExpressionSyntax or AwaitExpressionSyntax or CastExpressionSyntax
            or LambdaExpressionSyntax => Widened((ExpressionSyntax)value.Parent),
        ConditionalExpressionSyntax choice when choice.Condition != value => Widened(choice),
        AnonymousObjectMemberDeclaratorSyntax { Parent: ExpressionSyntax owner } => Widened(owner),
        SwitchExpressionArmSyntax { Parent: ExpressionSyntax choice } => Widened(choice),
        BinaryExpressionSyntax pair when pair.Kind() is SyntaxKind.CoalesceExpression or SyntaxKind.AsExpression => Widened(pair),
        MemberAccessExpressionSyntax access when access.Name == value => Widened(access),
        InvocationExpressionSyntax call when call.Expression == value => Widened(call),
        ElementAccessExpressionSyntax element when element.Expression == value => Widened(element),
        _ => value,
    };

    /// <summary>The function around a local, or the class of a private member; null for a member that any file may use.</summary>
    private static SyntaxNode? ScopeOf(SyntaxNode declaration) => declaration.FirstAncestorOrSelf<MemberDeclarationSyntax>() switch
    {
        GlobalStatementSyntax statement => statement.Parent,
        { } member when member != declaration && member != declaration.Parent => member,
        { Parent: TypeDeclarationSyntax type and not InterfaceDeclarationSyntax } member when !member.Modifiers.Any(modifier =>
            modifier.Kind() is SyntaxKind.PublicKeyword or SyntaxKind.InternalKeyword or SyntaxKind.ProtectedKeyword) => type,
        _ => null,
    };

    private bool IsUsedWhole(ExpressionSyntax value) => value.Parent switch
    {
        ArgumentSyntax or ForEachStatementSyntax or EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax } => true,
        AssignmentExpressionSyntax assignment => assignment.Right == value,
        MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax } access => MayExtendAnyObject(access.Name.Identifier.ValueText),
        _ => false,
    };

    /// <summary>Whether the program has an extension method of this name for <c>object</c> or for a type parameter.</summary>
    private bool MayExtendAnyObject(string name) => code.Names.DeclaresFunction(name) && _extensions.GetOrAdd(name, _ =>
        code.Names.Find(name).Tokens.Select(token => token.Parent).OfType<MethodDeclarationSyntax>().Any(method =>
            method.ParameterList.Parameters is [var first, ..] && first.Modifiers.Any(SyntaxKind.ThisKeyword)
            && (method.Arity > 0 || first.Type?.GetFirstToken().Text is "object" or "Object")));

    private Exposure Search(INamedTypeSymbol type)
    {
        var own = type.DeclaringSyntaxReferences.SelectMany(part => part.GetSyntax(code.Cancellation).DescendantNodes());
        var exposure = Exposure.None;
        IEnumerable<ExpressionSyntax> Follow(ExpressionSyntax value)
        {
            var (here, uses) = Use(Widened(value));
            exposure = here > exposure ? here : exposure;
            return uses.Where(use => IsUsedWhole(Widened(use)));
        }

        // Names are matched by their spelling, so the type of each first use is checked.
        var values = code.Hierarchy.MentionsOf(type).SelectMany(ValuesOf).Concat(own.OfType<ThisExpressionSyntax>())
            .Where(value => IsUsedWhole(Widened(value)) && MayHold(value, type));
        _ = values.Reach(Follow).TakeWhile(_ => exposure < Exposure.CallsObjects).Count();
        return exposure;
    }

    /// <summary>The expressions that have the mentioned type, or hold objects of it.</summary>
    private IEnumerable<ExpressionSyntax> ValuesOf(SimpleNameSyntax mention) =>
        mention.Ancestors().FirstOrDefault(outer => outer is not (TypeSyntax or TypeArgumentListSyntax)) switch
        {
            _ when mention.Parent?.Parent is GenericNameSyntax { Identifier.ValueText: "ILogger" } => [],
            ParameterSyntax parameter => UsesOf(parameter),
            VariableDeclarationSyntax declared => declared.Variables.SelectMany(variable => UsesOf(variable.Identifier, ScopeOf(declared))),
            PropertyDeclarationSyntax property => UsesOf(property.Identifier, ScopeOf(property)),
            MethodDeclarationSyntax method => UsesOf(method.Identifier, ScopeOf(method)),
            LocalFunctionStatementSyntax function => UsesOf(function.Identifier, ScopeOf(function)),
            ForEachStatementSyntax loop => UsesOf(loop.Identifier, loop),
            DeclarationPatternSyntax { Designation: SingleVariableDesignationSyntax local } => UsesOf(local.Identifier, ScopeOf(local)),
            DeclarationExpressionSyntax { Designation: SingleVariableDesignationSyntax local } => UsesOf(local.Identifier, ScopeOf(local)),
            MemberAccessExpressionSyntax access when access.Name.Contains(mention) && access.Name != mention => [access.Name],
            InvocationExpressionSyntax call => [call.Expression],
            ExpressionSyntax value and (ObjectCreationExpressionSyntax or CastExpressionSyntax or BinaryExpressionSyntax) => [value],
            _ => [],
        };

    private IEnumerable<ExpressionSyntax> UsesOf(ParameterSyntax parameter) =>
        UsesOf(parameter.Identifier, parameter.Parent?.Parent is RecordDeclarationSyntax ? null : parameter.Parent?.Parent);

    private IEnumerable<ExpressionSyntax> UsesOf(SyntaxToken declared, SyntaxNode? scope) =>
        (scope is null || (scope is TypeDeclarationSyntax type && type.Modifiers.Any(SyntaxKind.PartialKeyword))
            ? code.Names.Find(declared.ValueText).Names
            : NameIndex.Find(declared.ValueText, [scope.SyntaxTree]).Names.Where(scope.Contains))
        .Where(Syntaxes.MayBeUse);

    private bool MayHold(ExpressionSyntax value, INamedTypeSymbol type)
    {
        var whole = value is SimpleNameSyntax name ? name.Call() ?? (name.Qualifier() is null ? name : name.Parent!) : value;
        return code.TypeOf(whole) is not { TypeKind: not TypeKind.Error } found
            || found.Same(type) || (!code.Owns(found) && found.Name != "ILogger" && found.Parts().Any(type.Same));
    }

    /// <summary>What one use of an object exposes, and the uses of the variables that it passes the object to.</summary>
    private (Exposure, IEnumerable<ExpressionSyntax>) Use(ExpressionSyntax value)
    {
        var model = code.Model(value.SyntaxTree);
        switch (value.Parent)
        {
            case EqualsValueClauseSyntax { Parent: VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax declared } variable }:
                var keepsType = declared.Type.IsVar || IsAnyObject(code.TypeOf(declared.Type));
                return (Exposure.None, keepsType ? UsesOf(variable.Identifier, ScopeOf(declared)) : []);
            case ForEachStatementSyntax loop:
                return (Exposure.None, UsesOf(loop.Identifier, loop));
            case AssignmentExpressionSyntax { Left: var target } when IsAnyObject(code.TypeOf(target)):
                return model.GetSymbolInfo(target, code.Cancellation).Symbol switch
                {
                    IDiscardSymbol => (Exposure.None, []),
                    { } stored when code.Owns(stored) => (Exposure.None, code.References.MentionsOf(stored).Names.Where(Syntaxes.MayBeUse)),
                    var stored => (stored?.IsPlatform() is true ? Exposure.None : Exposure.CallsObjects, []),
                };
            case ArgumentSyntax { Parent: ArgumentListSyntax { Parent: { } call } } argument when code.Registrations.Direct(call) is null:
                return Passed(call, (model.GetOperation(argument, code.Cancellation) as IArgumentOperation)?.Parameter?.OriginalDefinition);
            case MemberAccessExpressionSyntax { Parent: InvocationExpressionSyntax call }
                when model.GetSymbolInfo(call, code.Cancellation).Symbol is IMethodSymbol { ReducedFrom: { } extension }:
                return Passed(call, extension.Parameters[0]);
            default:
                return (Exposure.None, []);
        }
    }

    /// <summary>The parameter, and the same one of each method that a virtual call may run instead.</summary>
    private IEnumerable<IParameterSymbol> WithOverrides(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol method && method.IsOverridable()
            ? code.Hierarchy.Targets(method.ContainingType, method)
                .Select(target => target.OriginalDefinition.Parameters.ElementAtOrDefault(parameter.Ordinal)).OfType<IParameterSymbol>()
                .Append(parameter)
            : [parameter];

    private (Exposure, IEnumerable<ExpressionSyntax>) Passed(SyntaxNode call, IParameterSymbol? parameter)
    {
        var info = code.Model(call.SyntaxTree).GetSymbolInfo(call, code.Cancellation);
        var callees = info.CandidateSymbols.Append(info.Symbol).OfType<IMethodSymbol>().ToList();
        if (parameter is not null && !IsAnyObject(parameter.Type))
        {
            return (Exposure.None, []);
        }

        if (parameter is not null && code.Owns(parameter) && code.DeclarationOf(parameter) is ParameterSyntax)
        {
            var receiving = WithOverrides(parameter).ToList();
            return (
                receiving.SelectMany(one => one.Type.Parts()).OfType<ITypeParameterSymbol>().Select(ofTypeParameter).DefaultIfEmpty().Max(),
                receiving.Select(code.DeclarationOf).OfType<ParameterSyntax>().SelectMany(UsesOf));
        }

        bool MayCall(IMethodSymbol callee) => !code.Owns(callee) && !callee.IsPlatform() && !callee.IsUnder(Types.Serialisers);
        bool MayFill(IMethodSymbol callee) => callee.IsUnder(Types.Serialisers) && s_fillingVerbs.Any(callee.Name.Contains);
        return (
            callees.Count == 0 || callees.Exists(MayCall) ? Exposure.CallsObjects
                : callees.Exists(MayFill) ? Exposure.Constructs
                : Exposure.None,
            []);
    }
}
