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
        TypeArgumentsOf(call).SelectMany(pair => RegistrationsOf(pair.Parameter) ?? [], (pair, made) => (pair.Parameter, Made: made))
            .GroupBy(found => found.Made)
            .SelectMany(repeats => repeats.Where(found => found.Parameter.Same(repeats.First().Parameter)))
            .Select(found => Instantiated(found.Made, call));

    /// <summary>The registration as each call of its helper makes it; itself if it is in no helper that is followed.</summary>
    public IEnumerable<Registration> Instances(Registration registration) =>
        TypesOf(registration).OfType<ITypeParameterSymbol>().FirstOrDefault(parameter => RegistrationsOf(parameter) is not null) is { } used
            ? CallsOf(used.DeclaringMethod!).Select(call => Instantiated(registration, call)).SelectMany(Instances)
            : [registration];

    /// <summary>Whether the call does nothing with this type argument but register it.</summary>
    public bool OnlyRegisters(SyntaxNode call, SyntaxNode typeArgument) => typeArgument.Parent is TypeArgumentListSyntax list
        && TypeArgumentsOf(call).ElementAtOrDefault(list.Arguments.IndexOf((TypeSyntax)typeArgument)).Parameter is { } parameter
        && RegistrationsOf(parameter) is not null;

    private static IEnumerable<ITypeSymbol?> TypesOf(Registration registration) =>
        [registration.Service.Type, registration.Class, registration.Forwards];

    private static bool MayRepeat(SyntaxNode part) => part is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax
        or ForStatementSyntax or CommonForEachStatementSyntax or WhileStatementSyntax or DoStatementSyntax or QueryExpressionSyntax;

    private static bool OnlyNames(IdentifierNameSyntax mention) => mention.Parent is TypeParameterConstraintClauseSyntax
        or TypeConstraintSyntax
        or TypeOfExpressionSyntax { Parent: MemberAccessExpressionSyntax { Name.Identifier.ValueText: "Name" or "FullName" } };

    private Registration Instantiated(Registration registration, SyntaxNode call)
    {
        var arguments = TypeArgumentsOf(call).Where(pair => RegistrationsOf(pair.Parameter) is not null).ToList();
        ITypeSymbol? Given(ITypeSymbol? type) => arguments.Find(pair => pair.Parameter.Same(type)).Argument ?? type;
        return registration with
        {
            Call = call,
            Service = registration.Service with { Type = Given(registration.Service.Type) },
            Class = Given(registration.Class),
            Forwards = Given(registration.Forwards),
        };
    }

    private IEnumerable<SyntaxNode> CallsOf(IMethodSymbol helper) =>
        code.Names.Find(helper.Name).Names.Where(name => name.MayBeUse() && code.MeaningsOf(name).Exists(helper.Same))
            .Select(name => name.Call()).OfType<SyntaxNode>();

    private IEnumerable<(ITypeParameterSymbol Parameter, ITypeSymbol Argument)> TypeArgumentsOf(SyntaxNode call) =>
        FrameworkCalls.NameOf(call) is GenericNameSyntax name && code.Names.DeclaresFunction(name.Identifier.ValueText)
        && code.MeaningsOf(name) is [IMethodSymbol method] && code.Owns(method) && !method.IsOverridable()
            ? method.Definition().TypeParameters.Zip(name.TypeArgumentList.Arguments, (parameter, type) => (parameter, code.TypeOf(type)!))
            : [];

    /// <summary>Null if the helper may do anything else with the type.</summary>
    private List<Registration>? RegistrationsOf(ITypeParameterSymbol parameter) => _known.GetOrAdd(parameter, _ =>
    {
        _known[parameter] = null;
        if (parameter.DeclaringMethod is not { } method || code.DeclarationOf(method) is not { } helper
            || code.Hierarchy.Slots(method).Any() || helper.DescendantNodes().Any(part => part is GotoStatementSyntax))
        {
            return null;
        }

        var mentions = helper.DescendantNodes().OfType<IdentifierNameSyntax>().Where(name => name.Identifier.ValueText == parameter.Name);
        var calls = new List<SyntaxNode>();
        foreach (var mention in mentions.Where(mention => !OnlyNames(mention)))
        {
            if (RegisteringCall(mention) is not { } call || call.Ancestors().TakeWhile(outer => outer != helper).Any(MayRepeat))
            {
                return null;
            }

            calls.Add(call);
        }

        // A use that is no call, or that does not resolve, would make registrations that nothing stands for.
        bool IsFollowed(SimpleNameSyntax use) => !use.MayBeUse() || code.MeaningsOf(use) switch
        {
            [var only] => !only.Same(method) || (use is GenericNameSyntax && use.Call() is not null),
            var several => several.Count > 0 && !several.Exists(method.Same),
        };
        return calls.Count > 0 && code.Names.Find(method.Name).Names.All(IsFollowed)
            ? [.. calls.Distinct().SelectMany(code.Registrations.At)]
            : null;
    });

    /// <summary>The registration that a mention is a type argument of, or whose factory only resolves the mentioned type.</summary>
    private SyntaxNode? RegisteringCall(IdentifierNameSyntax mention) => Registrations.CallNaming(mention) switch
    {
        null => null,
        var call when code.Registrations.Direct(call) is not null || OnlyRegisters(call, mention) => call,
        var call => call.Ancestors().Select(code.Registrations.Direct).FirstOrDefault(outer => outer is not null) is { } forwarding
            && forwarding.Forwards is not null && Registrations.ResultsOf(forwarding).All(result => result == call)
                ? forwarding.Call
                : null,
    };
}
