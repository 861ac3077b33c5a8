using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Tells how many containers a program has, and so how often one registration makes an object. A singleton is made once in
/// each container, and a duplicate is dropped only by the container that has the original.
/// </summary>
internal sealed class Containers(CodeBase code)
{
    private const int MostMakers = 16;

    private bool? _hasSeveral;
    private bool? _buildsAgain;

    /// <summary>Whether the code in sight may make more than one list of registrations, for a host or for a bare container.</summary>
    public bool HasSeveral => _hasSeveral ??= Lists.Contains(null) || !code.Executions.AtMostOnce(Lists.OfType<Node>());

    /// <summary>Whether one list of registrations may be built into a second container, as by <c>BuildServiceProvider</c>.</summary>
    public bool BuildsAgain
    {
        get
        {
            if (_buildsAgain is null)
            {
                // A factory may itself build a container, and so ask this again.
                _buildsAgain = true;
                var builds = NodesOf(Role.BuildsContainer);
                _buildsAgain = !builds.TrueForAll(build => BuildsOnce(build, builds));
            }

            return _buildsAgain.Value;
        }
    }

    /// <summary>Why code out of sight may run the program's wiring for more hosts than those in sight; null if it cannot.</summary>
    public Opening? WhyMoreHosts => !code.IsExecutable || Lists.Count == 0
        ? code.Program.IsApplication ? null : new("can be added to several hosts", Remedies.AnalyseApplication)
        : code.Boundary.WhyRunByTests;

    /// <summary>Whether the program sets up a host or a container of its own.</summary>
    public bool HasAny => Lists.Count > 0;

    /// <summary>The nodes that start a list of registrations. Null stands for a use that no node accounts for.</summary>
    private List<Node?> Lists => field ??= NodesOf(Role.CreatesServices);

    /// <summary>Why the registration's constructor or factory may run any number of times; null if it runs once.</summary>
    public string? WhyRepeated(Registration registration) => registration switch
    {
        { IsHosted: true } when !code.Hosting.IsResolvedByProgram || (registration.Lifetime == Lifetime.Singleton && !BuildsAgain) => null,
        { Lifetime: Lifetime.Scoped } => "for each scope",
        { Lifetime: Lifetime.Transient } => "each time that it is needed",
        { Implementation: INamedTypeSymbol { IsUnboundGenericType: true } } => "for each type argument",
        _ when registration.Service.Key == Service.AnyKey => "for each key",
        _ => BuildsAgain ? "in each container, and BuildServiceProvider makes another" : null,
    };

    /// <summary>Whether the container drops the duplicates of a registration, as far as one channel can tell.</summary>
    /// <param name="isOfOneHost">No two hosts that code out of sight makes can share the channel.</param>
    public bool DropsDuplicates(Registration registration, Func<bool> isOfOneHost) =>
        registration.Identity is { } identity && !identity.EndsWith("?", StringComparison.Ordinal)
        && !HasSeveral && (WhyMoreHosts is null || isOfOneHost());

    /// <summary>Whether every run of the nodes is part of setting up one host: it is under the entry point or a registration.</summary>
    public bool AreOfOneHost(IEnumerable<Node> nodes)
    {
        static bool IsWiring(Node node) => node.Instruction is Call { Builds: not null } || node.Body.Nodes.Exists(other => other.Instruction is Register);
        bool IsEntryPoint(Body body) => code.Boundary.RunsOnce(body) && body.Method.MethodKind != MethodKind.StaticConstructor;
        IEnumerable<Node?> Callers(Node? node) => node switch
        {
            null or { Body.Method.MethodKind: MethodKind.StaticConstructor } => [null],
            _ when IsWiring(node) || IsEntryPoint(node.Body) => [],
            _ when code.Boundary.WhyOpen(node.Body) is not null => [null],
            _ => code.References.Callers(node.Body).Nodes.SelectMany(Executions.CallsThrough),
        };

        return nodes.Reach<Node?>(Callers).Take(MostMakers + 1).ToList() is { Count: <= MostMakers } makers && !makers.Contains(null);
    }

    private static SyntaxNode? CreationBy(SimpleNameSyntax name) => name.Call() ?? name.Qualified().Parent switch
    {
        ObjectCreationExpressionSyntax creation => creation,
        VariableDeclarationSyntax { Variables: [{ Initializer.Value: ImplicitObjectCreationExpressionSyntax creation }] } => creation,
        _ => (SyntaxNode?)null,
    };

    private List<Node?> NodesOf(Role role) =>
    [
        .. from name in code.Frameworks.Uses(role, name => CreationBy(name) is not null || name.MayBeUse())
           let nodes = CreationBy(name) is { } use ? code.NodesAt(use).Where(node => node.Instruction is Call or Opaque).ToList() : []
           from node in nodes.DefaultIfEmpty()
           select node,
    ];

    /// <summary>Whether the call is the only one to build a list that has no host: one made in its own body, or the program's only one.</summary>
    private bool BuildsOnce(Node? build, List<Node?> builds)
    {
        static bool IsBare(Node? list) => list?.Syntax is BaseObjectCreationExpressionSyntax
            && list.Instruction is Call { Callee.Method.ContainingType.Name: "ServiceCollection" };
        if (build is null)
        {
            return false;
        }

        var own = Lists.FindAll(list => list?.Body == build.Body);
        var mayBuildAnother = build.Body.Method.Parameters.Any(parameter => parameter.Type.Name is "IServiceCollection" || parameter.Type.Name.EndsWith("Builder", StringComparison.Ordinal));
        return own is [var only] && IsBare(only) && !mayBuildAnother
            ? !build.Successors.Reach(next => next == only ? [] : next.Successors).Any(builds.Contains)
            : Lists is [var single] && IsBare(single) && code.Executions.AtMostOnce(builds.OfType<Node>());
    }
}
