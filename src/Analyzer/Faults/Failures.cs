using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Lowering;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>An exception, and what throws it.</summary>
/// <param name="Types">The names by which a handler catches it; empty if they are not known.</param>
internal sealed record Failure(Spot Cause, IReadOnlyList<string> Types)
{
    public static IReadOnlyList<string> Cancellations { get; } = [nameof(OperationCanceledException), nameof(TaskCanceledException)];

    /// <summary>Whether a handler around the node may be meant for it, and does not throw again.</summary>
    public bool IsSwallowedAt(Node node) => Source.HandlersAround(node).Any(handler => !Source.Inside(handler.Block).Any(part => part is ThrowStatementSyntax)
        && handler.Declaration?.Type.GetLastToken().ValueText is var caught
        && (caught is null or nameof(Exception) || (Types.Count > 0 ? Types.Contains(caught) : !Cancellations.Contains(caught))));
}

/// <summary>
/// Tells the exceptions that a program must expect from those that the model allows almost everywhere:
/// a <c>throw</c>, a cancellation, a timeout, parsing, input and output, and code that the caller supplies.
/// </summary>
internal sealed class Failures(Survey survey)
{
    private static readonly string[] s_fallibleNamespaces = ["System.IO", "System.Net", "System.Data", "System.Xml", "System.Text.Json", "System.Security"];
    private static readonly string[] s_infallibleTypes = ["Path", "MemoryStream", "StringReader", "StringWriter", "TextWriter", "JsonSerializerOptions", "HttpClient"];

    private readonly Dictionary<Body, Failure?> _bodies = [];

    private CodeBase Code => survey.Code;

    /// <summary>What makes the node throw, if anything is expected to.</summary>
    public Failure? At(Node node) => node.OnThrow is null ? null : node.Instruction switch
    {
        Opaque when node.Syntax.Parent is ThrowStatementSyntax or ThrowExpressionSyntax && node.Next.Contains(node.OnThrow) => new(Spot.Of("a throw", node), [.. (survey.Source.TypeOf(node.Syntax) as INamedTypeSymbol).SelfAndBases().Select(type => type.Name)]),
        Opaque when node.Syntax.Parent is AwaitExpressionSyntax or CommonForEachStatementSyntax => Of(node),
        Join { Task: { } task } => Makers(task),
        Advance { Disposes: false, Sequence: { } sequence } => Cancellation(node) ?? Makers(sequence),
        Call { Callee.Method.ReturnType: var type } when type.IsTask() => null,
        Call or Operate { IsAsync: false } => Of(node),
        _ => null,
    };

    /// <summary>What makes a task, or a lazy sequence, fail.</summary>
    private Failure? Makers(Variable value) => value.Definitions
        .Reach(node => Ingredients(node.Instruction).SelectMany(operand => operand?.Definitions ?? []))
        .Select(Of)
        .FirstOrDefault(cause => cause is not null);

    private static IEnumerable<Variable?> Ingredients(Instruction instruction) => instruction switch
    {
        Copy or Advance or Take or Opaque or Defer { Kind: Deferred.Mapped } or Combine { Kind: Combination.All or Combination.Unwrap } => instruction.Operands,
        NewCollection { Target: { } collection } => collection.Uses.Select(use => (use.Instruction as Put)?.Element),
        Call { Spawns: true } spawn => [spawn.Receiver],
        _ => [],
    };

    private Failure? Of(Node node) => node.Instruction switch
    {
        Call { Spawns: true } => null,
        Reference { Callee: { } callee } => Of(callee, node),
        Call { Receiver: { } function } => Makings(function)
            .Select(made => made switch { null => new(Spot.Of("a delegate", node), []), Function known => Of(known.Callee!, node), _ => null })
            .FirstOrDefault(cause => cause is not null),
        Combine { Kind: Combination.Impatient } => new(Spot.Of("WaitAsync", node), [nameof(TimeoutException), .. Failure.Cancellations]),
        Opaque when node.Syntax is InvocationExpressionSyntax { Expression: var name } && name.GetLastToken().ValueText is var unresolved
            && unresolved.EndsWith("Async", StringComparison.Ordinal) && survey.Source.SymbolOf(node.Syntax) is null => new(Spot.Of(unresolved, node), []),
        Operate or Skip => Cancellation(node),
        _ => null,
    };

    private Failure? Cancellation(Node node) => survey.Source.PassesToken(node.Syntax) ? CancellationAt(node) : null;

    /// <summary>Null if the token is a parameter for which no caller gives one.</summary>
    private Failure? CancellationAt(Node node)
    {
        var names = Source.Inside(node.Syntax).OfType<IdentifierNameSyntax>().Where(name => survey.Source.TypeOf(name).Is("System.Threading.CancellationToken")).Select(name => name.Identifier.ValueText).ToList();
        var parameter = new[] { node.Body }.Reach(body => body.Parent is { } parent ? [parent] : []).SelectMany(body => body.Parameters).FirstOrDefault(token => names.Contains(token.Name));
        return parameter is not null && Makings(parameter).All(made => made is Null or Call { Callee.Method.Name: "get_None" }) ? null : new(Spot.Of("a cancellation", node), Failure.Cancellations);
    }

    /// <summary>The instructions that make the values of a variable. Null stands for a value that code out of sight supplies.</summary>
    private IEnumerable<Instruction?> Makings(Variable value)
    {
        IEnumerable<Variable?> Sources(Variable? variable)
        {
            survey.Routes.Budget.Spend();
            var index = variable?.Owner.Parameters.IndexOf(variable) ?? -1;
            var arguments = index < 0 ? [] : Code.Boundary.WhyOpen(variable!.Owner) is not null ? [null]
                : Code.References.Callers(variable.Owner).Nodes.Select(call => (call.Instruction as Call)?.Arguments.ElementAtOrDefault(index));
            return arguments.Concat(variable?.Definitions.SelectMany(node => node.Instruction switch
            {
                Copy copy => [copy.Source],
                Load load => Code.Boundary.SeesAllStores(load.Field) ? Code.References.Stores(load.Field).Select(store => ((Store)store.Instruction).Value) : [null],
                _ => [],
            }) ?? []);
        }

        return new[] { value }.Reach<Variable?>(Sources).SelectMany(variable => variable?.Definitions.Select(node => node.Instruction).Where(made => made is not (Copy or Load)) ?? new Instruction?[] { null });
    }

    private Failure? Of(Callee callee, Node call)
    {
        var method = callee.Method;
        if (!Code.Owns(method))
        {
            return method.Name == nameof(CancellationToken.ThrowIfCancellationRequested) ? CancellationAt(call)
                : IsFallible(method) ? new(Spot.Of(method.Describe(), call), [])
                : method.ReturnType.IsTask() ? Cancellation(call) : null;
        }

        var bodies = callee.Nested is { } nested ? [nested] : (callee.IsVirtual ? Code.Hierarchy.Targets(method.ContainingType, method) : [method]).Select(Code.BodyToCall).OfType<Body>().ToList();
        return bodies.Count == 0 && method is { IsAbstract: true, MethodKind: MethodKind.Ordinary } ? new(Spot.Of(method.Describe(), call), []) : bodies.Select(Of).FirstOrDefault(cause => cause is not null);
    }

    private Failure? Of(Body body) => _bodies.Settle(body, whileWorking: null, () =>
    {
        survey.Routes.Budget.Spend(body.Nodes.Count);
        var uncaught = new HashSet<Node>(new[] { body.Throw }.Reach(node => node.Previous.Where(previous => previous.Next.Contains(node) && previous.OnThrow != node)));
        return body.Nodes.Where(node => node.OnThrow is { } handler && uncaught.Contains(handler)).Select(node => At(node) is { } failure && !failure.IsSwallowedAt(node) ? failure : null).FirstOrDefault(cause => cause is not null)
            ?? body.Result.Definitions.Select(returned => returned.Instruction is Copy { Source: { } task } && body.Method.ReturnType.IsTask() ? Makers(task) : null).FirstOrDefault(cause => cause is not null);
    });

    private static bool IsFallible(IMethodSymbol method) => method switch
    {
        { Name: nameof(IDisposable.Dispose) or "DisposeAsync" or nameof(ToString) } or { MethodKind: not (MethodKind.Ordinary or MethodKind.Constructor) } => false,
        _ when method.ContainingType.Name.EndsWith(nameof(Exception), StringComparison.Ordinal) => false,
        { Name: nameof(int.Parse) or nameof(DateTime.ParseExact) } => true,
        { Parameters: [{ Type.SpecialType: SpecialType.System_String }, ..] } when method.ContainingType.Is("System.Convert") => true,
        _ when method.IsUnder(s_fallibleNamespaces) => method.ReturnType.IsTask() && method.ContainingType.Name == "HttpClient"
            || (!s_infallibleTypes.Contains(method.ContainingType.Name) && !method.Name.StartsWith("Try", StringComparison.Ordinal) && method.Name != "Exists"),
        _ => (method.ReturnType.IsTask() || method.ReturnType.Is("System.Collections.Generic.IAsyncEnumerable")) && !method.IsPlatform(),
    };
}
