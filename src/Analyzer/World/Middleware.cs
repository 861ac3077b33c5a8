using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.World;

/// <summary>
/// What the program's middleware and filters may do to its requests. They stand between the server and a handler, and call the
/// rest of the pipeline through a delegate. That call is not followed, so it may be made twice, or under a lock.
/// </summary>
internal sealed class Middleware(CodeBase code)
{
    private static readonly string[] s_exclusions =
        ["lock", "WaitAsync", "Wait", "LockAsync", "AcquireAsync", "WaitOne", "Monitor", "Exchange", "CompareExchange"];

    private bool? _mayTakeTurns;
    private bool? _mayShareScope;

    /// <summary>Whether requests may be made to take turns, by a limiter or by a lock in middleware or in a filter.</summary>
    public bool MayTakeTurns => _mayTakeTurns ??= Frameworks.ThrottlingWords.Any(code.Names.Has)
        || Parts.Exists(part => part.DescendantTokens().Any(token => s_exclusions.Contains(token.ValueText)));

    /// <summary>Whether one request's scoped services may reach a second handler, or a second run of the same one.</summary>
    public bool MayShareScope => _mayShareScope ??= Parts.Count > 0 || Frameworks.ScopeSharingWords.Any(code.Names.Has)
        || Frameworks.PipelineMembers.SelectMany(member => code.Names.Find(member).Names).SelectMany(code.MeaningsOf).Any(GivesPipeline);

    /// <summary>The code of each piece of middleware and each filter.</summary>
    private List<SyntaxNode> Parts => field ??=
    [
        .. Frameworks.MiddlewareWords.SelectMany(word => code.Names.Find(word).Names)
            .Select(name => name.Identifier.ValueText is "Use" or "AddEndpointFilter" or "AddEndpointFilterFactory"
                ? name.Call()?.ArgumentList
                : name.Ancestors().FirstOrDefault(outer =>
                    outer is AnonymousFunctionExpressionSyntax or LocalFunctionStatementSyntax or TypeDeclarationSyntax))
            .OfType<SyntaxNode>(),
    ];

    private static bool GivesPipeline(ISymbol member) => ((member as IPropertySymbol)?.Type ?? (member as IMethodSymbol)?.ReturnType)
        ?.Parts().Any(type => Frameworks.MiddlewareWords.Contains(type.Name)) is true;
}
