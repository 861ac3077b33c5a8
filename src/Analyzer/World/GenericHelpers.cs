using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Generic methods of the program that register their type argument, as <c>AddWorker&lt;T&gt;()</c> does. The helper's body does
/// not know the class, so its call stands for those registrations. That is sound only if the helper does nothing else with
/// the type, and runs each registration at most once.
/// </summary>
internal sealed class GenericHelpers(CodeBase code)
{
    private readonly Dictionary<ISymbol, List<Registration>?> _known = new(SymbolEqualityComparer.Default);

    /// <summary>The registrations that a call makes for its type arguments.</summary>
    public IEnumerable<Registration> At(SyntaxNode call) =>
        from pair in TypeArgumentsOf(call)
        from registration in RegistrationsOf(pair.Parameter) ?? []
        select Instantiated(registration, pair.Parameter, pair.Argument) with { Call = call };

    /// <summary>Whether the call does nothing with this type argument but register and resolve it.</summary>
    public bool OnlyRegisters(SyntaxNode call, SyntaxNode typeArgument) => typeArgument.Parent is TypeArgumentListSyntax list
        && TypeArgumentsOf(call).ElementAtOrDefault(list.Arguments.IndexOf((TypeSyntax)typeArgument)).Parameter is { } parameter
        && RegistrationsOf(parameter) is not null;

    /// <summary>Whether the calls of its helper stand for a registration that mentions this type parameter.</summary>
    public bool IsFollowed(ITypeSymbol? type) => type is ITypeParameterSymbol parameter && RegistrationsOf(parameter) is not null;

    private static Registration Instantiated(Registration registration, ITypeParameterSymbol parameter, ITypeSymbol argument)
    {
        ITypeSymbol? Given(ITypeSymbol? type) => type.Same(parameter) ? argument : type;
        var service = registration.Service with { Type = Given(registration.Service.Type) };
        var result = registration with { Service = service, Implementation = Given(registration.Implementation) };
        return registration.Identity is "hosted?" && (registration.Implementation ?? registration.Service.Type).Same(parameter)
            ? Registrations.Identified(result, "hosted", argument)
            : result;
    }

    private IEnumerable<(ITypeParameterSymbol Parameter, ITypeSymbol Argument)> TypeArgumentsOf(SyntaxNode call) =>
        FrameworkCalls.NameOf(call) is GenericNameSyntax name
        && code.Names.Find(name.Identifier.ValueText).Tokens.Exists(token => token.Parent is MethodDeclarationSyntax or LocalFunctionStatementSyntax)
        && code.MeaningsOf(name) is [IMethodSymbol method] && code.Owns(method) && !method.IsOverridable()
            ? method.Definition().TypeParameters.Zip(name.TypeArgumentList.Arguments, (parameter, type) => (parameter, code.TypeOf(type)!))
            : [];

    /// <summary>Null if the helper may do anything else with the type.</summary>
    private List<Registration>? RegistrationsOf(ITypeParameterSymbol parameter) => _known.GetOrAdd(parameter, _ =>
    {
        _known[parameter] = null;
        if (parameter.DeclaringMethod is not { } method || code.DeclarationOf(method) is not { } helper
            || code.Names.Find(method.Name).Names.Any(use => use.MayBeUse() && (use is not GenericNameSyntax || use.Call() is null)))
        {
            return null;
        }

        var found = new List<Registration>();
        foreach (var mention in helper.DescendantNodes().OfType<IdentifierNameSyntax>().Where(name => name.Identifier.ValueText == parameter.Name))
        {
            var call = Registrations.CallNaming(mention);
            if (call is not null && (code.Registrations.Direct(call) is not null || OnlyRegisters(call, mention)))
            {
                found.AddRange(code.Registrations.At(call));
            }
            else if (code.Registrations.ResolvedBy(call) is null)
            {
                if (mention.Parent is TypeParameterConstraintClauseSyntax or TypeOfExpressionSyntax { Parent: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Name" or "FullName" } })
                {
                    continue;
                }

                return null;
            }
            else if (call!.Ancestors().Select(code.Registrations.Direct).FirstOrDefault(outer => outer is not null) is { } forwarding
                && Registrations.ResultsOf(forwarding).All(result => result == call))
            {
                found.Add(forwarding);
            }
            else
            {
                return null;
            }
        }

        bool MayRepeat(SyntaxNode part) => part is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax
            or ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax;
        return helper.DescendantNodes().Any(part => part is GotoStatementSyntax)
            || found.Exists(made => made.Call.Ancestors().TakeWhile(outer => outer != helper).Any(MayRepeat))
            ? null
            : [.. found.Distinct()];
    });
}
