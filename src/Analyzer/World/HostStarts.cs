using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>Tells whether the program may start one host twice. A host has no guard against that, and starts its services again.</summary>
internal sealed class HostStarts(CodeBase code)
{
    /// <summary>A builder's <c>Start</c> builds a host and starts it.</summary>
    private static readonly string[] s_hostTypes = ["IHost", "IWebHost", "WebApplication", "IHostBuilder", "IWebHostBuilder"];

    private bool? _mayStartAgain;

    public bool MayStartAgain => _mayStartAgain ??= Find();

    private static Variable? HostOf(Node start) => start.Instruction.Operands.OfType<Variable>().FirstOrDefault()?.Original;

    /// <summary>Whether the host is built in the same body, and only this call starts it before another is built.</summary>
    private bool StartsNewHost(Node start, List<Node> starts) =>
        HostOf(start) is { Definitions: [var build] } host && build.Body == start.Body
        && (host.Definition is Opaque || (host.Definition is Call { Callee.Method: { Name: "Build" } builder } && !code.Owns(builder)))
        && !start.Successors.Reach(next => next == build ? [] : next.Successors)
            .Any(later => starts.Contains(later) && HostOf(later) == host);

    private bool Find()
    {
        var names = code.Frameworks.Candidates(Role.StartsHost).Where(name => name.MayBeUse() && MayBeOfHost(name)).ToList();
        if (names.Exists(name => name.Call() is null))
        {
            return true;
        }

        var starts = names.SelectMany(name => code.NodesAt(name.Call()!)).Where(node => node.Instruction is Call or Opaque).ToList();
        return !starts.TrueForAll(start => StartsNewHost(start, starts)) && !starts.TrueForAll(RunsToTheEnd)
            && !code.Executions.AtMostOnce(starts, trustsStartup: true);
    }

    /// <summary>
    /// Whether the entry point waits for this call to run the host, which is then stopped for good and cannot start again.
    /// </summary>
    private bool RunsToTheEnd(Node start) => start.Instruction is Call { Callee.Method.Name: "Run" or "RunAsync" }
        && new[] { start }.Reach(call => code.References.Callers(call.Body).Nodes).All(call =>
            call.Instruction is Call { Callee.Method: var method, Spawns: false }
            && (method.ReturnType.IsTask() ? call.IsAwaitedAtOnce : !method.IsAsync && call.Body.Kind != BodyKind.Iterator)
            && code.Boundary.WhyOpen(call.Body) is null && call.Body.Method.MethodKind != MethodKind.StaticConstructor);

    private bool MayBeOfHost(SimpleNameSyntax name)
    {
        if (name.Qualifier() is IdentifierNameSyntax { Identifier.ValueText: nameof(Task) }
            || name.Call()?.ArgumentList.Arguments.Any(argument => argument.Expression is AnonymousFunctionExpressionSyntax) is true)
        {
            return false;
        }

        // Looking the receiver up is far cheaper than binding the body around it.
        return ReceiverIndex.ReceiverOf(name, code) switch
        {
            IErrorTypeSymbol => name.Qualifier() is IdentifierNameSyntax variable && code.MeaningsOf(variable) is [ILocalSymbol local]
                && code.DeclarationOf(local) is VariableDeclaratorSyntax { Initializer.Value: var value }
                && FrameworkCalls.NameOf(value)?.Identifier.ValueText == "Build",
            INamedTypeSymbol { SpecialType: not SpecialType.System_Void } type
                when !type.AllInterfaces.Append(type).Any(contract => s_hostTypes.Contains(contract.Name)) => false,
            _ => code.Frameworks.Has(name, Role.StartsHost) && code.MeaningsOf(name).OfType<IMethodSymbol>()
                .Select(method => method.IsExtensionMethod ? method.Definition().Parameters[0].Type : method.ContainingType)
                .Any(host => s_hostTypes.Contains(host.Name)),
        };
    }
}
