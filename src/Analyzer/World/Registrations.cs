using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Reads the calls that register or resolve a service. A call that is not understood is left to the default, under which the
/// types that it names and the values that it is given are open. Nothing is lowered, so the lowering may ask.
/// </summary>
internal sealed class Registrations(CodeBase code)
{
    private readonly Dictionary<SyntaxNode, Registration?> _read = [];

    public GenericHelpers Helpers => field ??= new GenericHelpers(code);

    /// <summary>The registrations that a call makes: its own, or those that a generic helper makes for its type arguments.</summary>
    public IEnumerable<Registration> At(SyntaxNode call) => Direct(call) is { } direct ? [direct] : Helpers.At(call);

    public Registration? Direct(SyntaxNode? call) => FrameworkCalls.NameOf(call) is { } name
        && (code.Frameworks.Has(name, Role.Registers) || (DescriptorUse(call!) is not null && code.Frameworks.Has(name, Role.Describes)))
            ? _read.GetOrAdd(call!, _ => Read((InvocationExpressionSyntax)call!, name))
            : null;

    /// <summary>The registrations that name the type as an argument, by <c>typeof</c> or as a type argument.</summary>
    public IEnumerable<Registration> Naming(INamedTypeSymbol type) =>
        code.Hierarchy.MentionsOf(type).Select(CallNaming).OfType<SyntaxNode>().Distinct().SelectMany(At);

    /// <summary>The call that is given the mentioned type itself, as a type argument or by <c>typeof</c>.</summary>
    public static InvocationExpressionSyntax? CallNaming(SimpleNameSyntax mention) => mention.Qualified().Parent switch
    {
        TypeArgumentListSyntax { Parent: GenericNameSyntax method } => method.Call(),
        TypeOfExpressionSyntax { Parent: ArgumentSyntax { Parent.Parent: InvocationExpressionSyntax call } } => call,
        _ => null,
    };

    /// <summary>The service that a call such as <c>GetRequiredService&lt;T&gt;()</c> gives; null for any other call.</summary>
    public Service? ResolvedBy(SyntaxNode? call)
    {
        if (FrameworkCalls.NameOf(call) is not GenericNameSyntax { TypeArgumentList.Arguments: [var type] } name
            || name.Identifier.ValueText.EndsWith("Services", StringComparison.Ordinal) || !code.Frameworks.Has(name, Role.Resolves))
        {
            return null;
        }

        var arguments = ((InvocationExpressionSyntax)call!).ArgumentList.Arguments;
        var key = arguments is [.., { NameColon: null } last] ? KeyOf(last.Expression) : Service.AnyKey;
        return new Service(code.TypeOf(type), IsKeyed(name) ? key : null);
    }

    /// <summary>The class of the program that a call of <c>ActivatorUtilities.CreateInstance&lt;T&gt;</c> constructs.</summary>
    public INamedTypeSymbol? ActivatedBy(SyntaxNode? call) =>
        FrameworkCalls.NameOf(call) is GenericNameSyntax { Identifier.ValueText: "CreateInstance", TypeArgumentList.Arguments: [var type] } name
        && code.Frameworks.Has(name, Role.Constructs) && code.TypeOf(type) is INamedTypeSymbol { TypeKind: TypeKind.Class } made && code.Owns(made)
            ? made
            : null;

    /// <summary>Whether the expression gives a new object, by <c>new</c> or by having the container construct it.</summary>
    public bool IsNew(ExpressionSyntax? value) => value is BaseObjectCreationExpressionSyntax || ActivatedBy(value) is not null;

    public object? KeyOf(ExpressionSyntax key) =>
        code.Model(key.SyntaxTree).GetConstantValue(key, code.Cancellation) is { HasValue: true } constant ? constant.Value : Service.AnyKey;

    /// <summary>The expressions that give the instance, or the result of the factory. Null stands for one that is not written there.</summary>
    public static IEnumerable<ExpressionSyntax?> ResultsOf(Registration registration) => (registration.Argument switch
    {
        null => [],
        LambdaExpressionSyntax { ExpressionBody: { } result } => [result],
        AnonymousFunctionExpressionSyntax { Block: { } block } => block
            .DescendantNodes(node => node is not (ExpressionSyntax or LocalFunctionStatementSyntax))
            .OfType<ReturnStatementSyntax>().Select(exit => exit.Expression),
        var other => new[] { registration.HasFactory ? null : (ExpressionSyntax)other },
    }).Select(WithoutCasts);

    /// <summary>Gives a registration the identity by which a container drops its duplicates, if that is known.</summary>
    /// <param name="kind">The member that drops them, or any earlier identity.</param>
    public static Registration Identified(Registration registration, string kind, ITypeSymbol? type) => registration with
    {
        Identity = type is null || !type.IsClosed() || registration.Service.Key == Service.AnyKey
            ? kind + "?"
            : $"{kind}:{type.ToDisplayString()}:{registration.Service.Key}",
    };

    private static ExpressionSyntax? WithoutCasts(ExpressionSyntax? value) => value switch
    {
        ParenthesizedExpressionSyntax inner => WithoutCasts(inner.Expression),
        CastExpressionSyntax cast => WithoutCasts(cast.Expression),
        PostfixUnaryExpressionSyntax forgiven => WithoutCasts(forgiven.Operand),
        BinaryExpressionSyntax test when test.IsKind(SyntaxKind.AsExpression) => WithoutCasts(test.Left),
        _ => value,
    };

    private static bool IsKeyed(SimpleNameSyntax name) => name.Identifier.ValueText.Contains("Keyed");

    /// <summary>The name of the member to which a descriptor is given on the spot.</summary>
    private string? DescriptorUse(SyntaxNode descriptor) =>
        descriptor.Parent is ArgumentSyntax { Parent.Parent: var use } && FrameworkCalls.NameOf(use) is { } name
        && code.Frameworks.Has(name, Role.AddsDescriptor) ? name.Identifier.ValueText : null;

    private Registration? Read(InvocationExpressionSyntax call, SimpleNameSyntax name)
    {
        var method = code.Model(call.SyntaxTree).GetSymbolInfo(call, code.Cancellation).Symbol as IMethodSymbol;
        var isCalledStatically = method is null
            ? name.Qualifier()?.GetLastToken().ValueText.EndsWith("Extensions", StringComparison.Ordinal) != false
            : method is { IsExtensionMethod: true, ReducedFrom: null };
        if (isCalledStatically || call.ArgumentList.Arguments.Any(argument => argument.NameColon is not null))
        {
            return null;
        }

        var member = DescriptorUse(call) + name.Identifier.ValueText;
        var arguments = call.ArgumentList.Arguments.Select(argument => argument.Expression).ToList();
        var written = (name as GenericNameSyntax)?.TypeArgumentList.Arguments.Select(code.TypeOf);
        var types = (written ?? method?.TypeArguments ?? Enumerable.Empty<ITypeSymbol?>()).ToList();
        object? key = null;
        if (IsKeyed(name) && arguments.FindIndex(argument => argument is not TypeOfExpressionSyntax) is >= 0 and var at)
        {
            key = KeyOf(arguments[at]);
            arguments.RemoveAt(at);
        }

        types.AddRange(arguments.OfType<TypeOfExpressionSyntax>().Select(argument => code.TypeOf(argument.Type)));
        arguments.RemoveAll(argument => argument is TypeOfExpressionSyntax);
        if (arguments.Count > 1 || arguments.Exists(argument => code.TypeOf(argument).Is("System.Type")))
        {
            return null;
        }

        var lifetime = member.Contains("Scoped") ? Lifetime.Scoped : member.Contains("Transient") ? Lifetime.Transient : Lifetime.Singleton;
        var given = arguments.FirstOrDefault();
        var registration = new Registration(call, new Service(types.FirstOrDefault(), key), lifetime)
        {
            Implementation = given is null ? types.LastOrDefault() : null,
            Argument = given,
            HasFactory = given is not null && (method?.OriginalDefinition.Parameters.Last().Type ?? code.TypeOf(given))
                is null or { TypeKind: TypeKind.Delegate },
        };
        if (types.Count == 0 && ResultsOf(registration).ToList() is [{ } only] && only.Parent is not (CastExpressionSyntax or BinaryExpressionSyntax))
        {
            types.Add(code.TypeOf(only));
            registration = registration with { Service = new Service(types[0], key) };
        }

        // A hosted service, like any one of several of a kind, is a duplicate only if its class is the same too.
        var isHosted = member == "AddHostedService" || (key is null && registration.Service.Type.Is(Hosting.ServiceType));
        registration = registration with { IsHosted = isHosted };
        return member switch
        {
            "AddHostedService" => Identified(registration, "hosted", types.LastOrDefault()),
            _ when member.StartsWith("TryAddEnumerable", StringComparison.Ordinal) =>
                isHosted && given is null ? Identified(registration, "hosted", types.LastOrDefault()) : registration,
            _ when member.StartsWith("Try", StringComparison.Ordinal) => Identified(registration, "service", registration.Service.Type),
            _ => registration,
        };
    }
}
