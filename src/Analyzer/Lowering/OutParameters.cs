using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Lowers a method with <c>out</c> parameters as one that returns a tuple of its result and those parameters.
/// <para>
/// Caller and callee must agree on that, so it is done only for a method that is always called by its own name. Each call must
/// also declare its <c>out</c> variables: an older variable would keep a value that the callee assigned before it threw.
/// </para>
/// </summary>
internal sealed class OutParameters(CodeBase code)
{
    private const string Result = "return";

    private readonly Dictionary<ISymbol, bool> _known = new(SymbolEqualityComparer.Default);

    public bool IsReturned(IParameterSymbol parameter) =>
        parameter is { RefKind: RefKind.Out, ContainingSymbol: IMethodSymbol method } && AreReturnedBy(method);

    public bool AreReturnedBy(IMethodSymbol method) =>
        method.OriginalDefinition.Parameters.Any(parameter => parameter.RefKind == RefKind.Out && OperationQueries.Carries(parameter.Type))
        && code.Owns(method) && _known.GetOrAdd(method.Definition(), definition => IsCalledPlainly((IMethodSymbol)definition));

    /// <summary>Ends a body by replacing its result with the tuple.</summary>
    public void Pack(Emitter emitter)
    {
        var (body, syntax) = (emitter.Body, emitter.Body.Syntax);
        if (!AreReturnedBy(body.Method))
        {
            return;
        }

        var tuple = emitter.Value(new Allocate(null), syntax);
        foreach (var (name, variable) in Outs(body.Method).Select(one => (NameOf(one), body.Parameters[one.Ordinal]))
            .Append((Result, body.Result)))
        {
            emitter.Emit(new Store(tuple, code.Fields.Element(name), emitter.Value(new Copy(variable), syntax)), syntax);
        }

        emitter.Emit(new Copy(tuple) { Target = body.Result }, syntax);
    }

    /// <summary>Assigns the <c>out</c> arguments of a call from the tuple that it returned, and gives its own result.</summary>
    public Variable Unpack(Variable tuple, CallSite site, Emitter emitter)
    {
        Variable Part(string name) => emitter.Value(new Load(tuple, code.Fields.Element(name)), site.Syntax);
        foreach (var (parameter, storage) in Outs(site.Method).Zip(site.Outs, (parameter, storage) => (parameter, storage)))
        {
            storage.Write(Part(NameOf(parameter)), null);
        }

        return Part(Result);
    }

    private static IEnumerable<IParameterSymbol> Outs(IMethodSymbol method) =>
        method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out);

    private static string NameOf(IParameterSymbol parameter) => $"out parameter {parameter.Ordinal + 1}";

    private static bool IsPlain(ArgumentSyntax argument) => !argument.RefKindKeyword.IsKind(SyntaxKind.OutKeyword)
        || argument is { NameColon: null, Expression: DeclarationExpressionSyntax or IdentifierNameSyntax { Identifier.Text: "_" } };

    private bool IsCalledPlainly(IMethodSymbol method) =>
        method is { MethodKind: MethodKind.Ordinary or MethodKind.LocalFunction, RefKind: RefKind.None }
        && method.Name != WellKnownMemberNames.DeconstructMethodName && method.ContainingType.TypeKind != TypeKind.Interface
        && !method.IsOverridable() && !method.IsInExtensionBlock()
        && (method.MethodKind == MethodKind.LocalFunction || !code.Hierarchy.Slots(method).Any())
        && code.Names.Find(method.Name).Names.Where(name => name.MayBeUse())
            .All(name => name.Call()?.ArgumentList.Arguments.All(IsPlain) is true);
}
