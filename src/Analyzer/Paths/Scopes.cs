using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>Relates the <c>Dispose</c> of a scope, such as the resource of a <c>using</c>, to the call that opened it.</summary>
internal static class Scopes
{
    public static bool Disposes(Instruction instruction) =>
        instruction is Call { Callee.Method.Name: nameof(IDisposable.Dispose) or "DisposeAsync", Arguments: [], Spawns: false };

    /// <summary>The call whose result, awaited or not, the node disposes of; null if it is no such node.</summary>
    public static Node? AcquisitionOf(Node node) => !Disposes(node.Instruction) ? null : new[] { node }
        .Reach(step => (step == node || PassesOn(step.Instruction)) && step.Instruction.Operands.First() is { IsFixed: true } source
            ? source.Definitions
            : [])
        .Last() is { Instruction: Call } call && call != node ? call : null;

    /// <summary>Whether the instruction gives its first operand, or the result of awaiting that.</summary>
    public static bool PassesOn(Instruction instruction) => instruction
        is Copy or Join { Kind: JoinKind.Wait } or Opaque { IsAwaited: true } or Call { Callee.Method.Name: nameof(Task.ConfigureAwait) };
}
