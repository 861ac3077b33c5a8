using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>An exception, and what throws it.</summary>
/// <param name="Types">The names by which a handler catches it; empty if they are not known.</param>
internal sealed record Failure(NamedLocation Cause, IReadOnlyList<string> Types)
{
    public static IReadOnlyList<string> Cancellations { get; } = [nameof(OperationCanceledException), nameof(TaskCanceledException)];

    public static Failure Of(string what, Node node, params IEnumerable<string> types) => new(NamedLocation.Of(what, node), [.. types]);

    /// <summary>Whether a handler around the node may be meant for it, and does not throw again.</summary>
    public bool IsSwallowedAt(Node node) => Source.HandlersAround(node).Any(handler =>
        IsCaughtAs(handler.Declaration?.Type.GetLastToken().ValueText)
        && !Source.Inside(handler.Block).OfType<ThrowStatementSyntax>().Any());

    private bool IsCaughtAs(string? type) =>
        type is null or nameof(Exception) || (Types.Count > 0 ? Types.Contains(type) : !Cancellations.Contains(type));
}
