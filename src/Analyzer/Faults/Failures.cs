using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Tells the exceptions that a program must expect from those that the model allows almost everywhere:
/// a <c>throw</c>, a cancellation, a timeout, parsing, input and output, and code that the caller supplies.
/// </summary>
internal sealed class Failures(Survey survey)
{
    private static readonly string[] s_fallibleNamespaces =
        ["System.IO", "System.Net", "System.Data", "System.Xml", "System.Text.Json", "System.Security"];

    private static readonly string[] s_infallibleTypes =
        ["Path", "MemoryStream", "StringReader", "StringWriter", "TextWriter", "JsonSerializerOptions"];

    private readonly Dictionary<Body, Failure?> _bodies = [];

    private CodeBase Code => survey.Code;

    /// <summary>What makes the node throw, if anything is expected to.</summary>
    public Failure? At(Node node) => node.OnThrow is null ? null : node.Instruction switch
    {
        Opaque when node.Syntax.Parent is ThrowStatementSyntax or ThrowExpressionSyntax && node.Next.Contains(node.OnThrow) =>
            Failure.Of("a throw", node, (survey.Source.TypeOf(node.Syntax) as INamedTypeSymbol).SelfAndBases().Select(type => type.Name)),
        Opaque when node.Syntax.Parent is AwaitExpressionSyntax or CommonForEachStatementSyntax => Of(node),
        Join { Task: { } task } => OfMakers(task),
        Advance { Disposes: false, Sequence: { } sequence } => Cancellation(node) ?? OfMakers(sequence),
        Call { Callee.Method.ReturnType: var type } when type.IsTask() => null,
        Call or Operate { IsAsync: false } => Of(node),
        _ => null,
    };

    private static Failure? First(IEnumerable<Failure?> failures) => failures.FirstOrDefault(failure => failure is not null);

    private static IEnumerable<Variable?> Ingredients(Instruction instruction) => instruction switch
    {
        Copy or Advance or Take or Opaque or Defer { Kind: Deferred.Mapped } => instruction.Operands,
        Combine { Kind: Combination.All or Combination.Unwrap } => instruction.Operands,
        NewCollection { Target: { } collection } => collection.Uses.Select(use => (use.Instruction as Put)?.Element),
        Call { Spawns: true } spawn => [spawn.Receiver],
        _ => [],
    };

    private static bool IsFallible(IMethodSymbol method) => method switch
    {
        { Name: nameof(IDisposable.Dispose) or "DisposeAsync" or nameof(ToString) } => false,
        { MethodKind: not (MethodKind.Ordinary or MethodKind.Constructor) } => false,
        _ when method.ContainingType.Name.EndsWith(nameof(Exception), StringComparison.Ordinal) => false,
        { Name: nameof(int.Parse) or nameof(DateTime.ParseExact) } => true,
        { Parameters: [{ Type.SpecialType: SpecialType.System_String }, ..] } when method.ContainingType.Is("System.Convert") => true,
        _ when method.ContainingType.Is("System.Net.Http.HttpClient") => method.ReturnType.IsTask(),
        _ when method.IsUnder(s_fallibleNamespaces) => !s_infallibleTypes.Contains(method.ContainingType.Name)
            && !method.Name.StartsWith("Try", StringComparison.Ordinal) && method.Name != "Exists",
        _ => (method.ReturnType.IsTask() || method.ReturnType.Is("System.Collections.Generic.IAsyncEnumerable")) && !method.IsPlatform(),
    };

    /// <summary>What makes a task, or a lazy sequence, fail.</summary>
    private Failure? OfMakers(Variable value) =>
        First(value.Definitions.Reach(node => Ingredients(node.Instruction).SelectMany(part => part?.Definitions ?? [])).Select(Of));

    private Failure? Of(Node node) => node.Instruction switch
    {
        Call { Spawns: true } => null,
        Reference { Callee: { } callee } => Of(callee, node),
        Call { Receiver: { } function } => First(Makings(function).Select(made => made switch
        {
            null => Failure.Of("a delegate", node),
            Function known => Of(known.Callee!, node),
            _ => null,
        })),
        Combine { Kind: Combination.Impatient } => Failure.Of("WaitAsync", node, Failure.Cancellations.Prepend(nameof(TimeoutException))),
        Opaque when node.Syntax is InvocationExpressionSyntax call && call.Expression.GetLastToken().ValueText is var name
            && name.EndsWith("Async", StringComparison.Ordinal) && survey.Source.SymbolOf(call) is null => Failure.Of(name, node),
        Operate or Skip => Cancellation(node),
        _ => null,
    };

    private Failure? Of(Callee callee, Node call)
    {
        var method = callee.Method;
        if (!Code.Owns(method))
        {
            return method switch
            {
                { Name: nameof(CancellationToken.ThrowIfCancellationRequested) } => CancellationAt(call),
                _ when IsFallible(method) => Failure.Of(method.Describe(), call),
                _ => method.ReturnType.IsTask() ? Cancellation(call) : null,
            };
        }

        var targets = callee.IsVirtual
            ? Code.Hierarchy.Targets(method.ContainingType, method).Select(Code.BodyToCall)
            : [Code.BodyToCall(callee)];
        var bodies = targets.OfType<Body>().ToList();
        return bodies.Count == 0 && method is { IsAbstract: true, MethodKind: MethodKind.Ordinary }
            ? Failure.Of(method.Describe(), call)
            : First(bodies.Select(Of));
    }

    private Failure? Of(Body body) => _bodies.Settle(body, whileWorking: null, () =>
    {
        survey.Routes.Budget.Spend(body.Nodes.Count);
        var rethrowing = new HashSet<Node>(new[] { body.Throw }.Reach(node => node.Previous.Where(previous => previous.OnThrow != node)));
        var thrown =
            from node in body.Nodes
            where node.OnThrow is { } handler && rethrowing.Contains(handler)
            let failure = At(node)
            where failure is not null && !failure.IsSwallowedAt(node)
            select failure;
        var tasks = body.Method.ReturnType.IsTask() ? body.Result.Definitions.Select(node => (node.Instruction as Copy)?.Source) : [];
        return First(thrown.Concat(tasks.OfType<Variable>().Select(OfMakers)));
    });

    private Failure? Cancellation(Node node) => survey.Source.PassesToken(node.Syntax) ? CancellationAt(node) : null;

    /// <summary>Null if the token is a parameter for which no caller gives one.</summary>
    private Failure? CancellationAt(Node node)
    {
        var tokens = Source.Inside(node.Syntax).OfType<IdentifierNameSyntax>()
            .Where(name => survey.Source.TypeOf(name).Is("System.Threading.CancellationToken"))
            .Select(name => name.Identifier.ValueText)
            .ToList();
        var parameter = new[] { node.Body }.Reach(body => body.Parent is { } parent ? [parent] : [])
            .SelectMany(body => body.Parameters)
            .FirstOrDefault(candidate => tokens.Contains(candidate.Name));
        return parameter is not null && Makings(parameter).All(made => made is Null or Call { Callee.Method.Name: "get_None" })
            ? null
            : Failure.Of("a cancellation", node, Failure.Cancellations);
    }

    /// <summary>The instructions that make the values of a variable. Null stands for a value that code out of sight supplies.</summary>
    private IEnumerable<Instruction?> Makings(Variable value) => new[] { value }.Reach<Variable?>(Sources).SelectMany(variable =>
        variable?.Definitions.Select(node => node.Instruction).Where(made => made is not (Copy or Load)) ?? new Instruction?[] { null });

    private IEnumerable<Variable?> Sources(Variable? variable)
    {
        survey.Routes.Budget.Spend();
        return variable is null ? [] : Arguments(variable).Concat(variable.Definitions.SelectMany(node => node.Instruction switch
        {
            Copy copy => [copy.Source],
            Load load => Code.Boundary.SeesAllStores(load.Field) ? Code.References.StoredValues(load.Field) : [null],
            _ => [],
        }));
    }

    private IEnumerable<Variable?> Arguments(Variable parameter) => parameter.Owner.Parameters.IndexOf(parameter) switch
    {
        < 0 => [],
        _ when Code.Boundary.WhyOpen(parameter.Owner) is not null => [null],
        var index => Code.References.Callers(parameter.Owner).Nodes
            .Select(caller => (caller.Instruction as Call)?.Arguments.ElementAtOrDefault(index)),
    };
}
