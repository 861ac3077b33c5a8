using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Paths;

/// <summary>A call whose result is only disposed of, as by a <c>using</c>.</summary>
/// <param name="Opened">The call itself, or the wait for its result.</param>
internal sealed record DisposedScope(Node Call, Node Opened, List<Node> Disposals);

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

    /// <summary>The scope that a call opens; null if its result can be used in another way, or is not waited for.</summary>
    public static DisposedScope? OpenedBy(Node call)
    {
        var opened = call;
        var method = ((Call)call.Instruction).Callee!.Method;
        if (method.ReturnType.IsTask() || (method.TakesAsyncLock() && method.Name == "LockAsync"))
        {
            opened = new[] { call }
                .Reach(step => step.Instruction is not Join && step.Instruction.Target is { IsFixed: true, Uses: [var use] }
                    && use.Body == call.Body && PassesOn(use.Instruction) ? [use] : [])
                .Last();
            if (opened.Instruction is not Join)
            {
                return null;
            }
        }

        var uses = new[] { opened }.Reach(step => step == opened || step.Instruction is Copy ? step.Instruction.Target?.Uses ?? [] : [])
            .ToList();
        return uses.Skip(1).All(use => use.Body == call.Body
            && (use.Instruction is Copy { Target.IsFixed: true } or NoObject || Disposes(use.Instruction)))
            ? new DisposedScope(call, opened, uses.FindAll(use => Disposes(use.Instruction)))
            : null;
    }

    /// <summary>Whether the instruction gives its first operand, or the result of awaiting that.</summary>
    public static bool PassesOn(Instruction instruction) => instruction
        is Copy or Join { Kind: JoinKind.Wait } or Opaque { IsAwaited: true }
        or Call { Receiver: not null, Callee.Method: { Name: nameof(Task.ConfigureAwait), ContainingType.Name: "AwaitableDisposable" } };
}
