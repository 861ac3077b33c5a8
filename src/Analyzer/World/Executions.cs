using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Tells whether code runs at most once in a run of the program, by following its callers up to the entry point. It is enough
/// for wiring code, which is called from one place and in no loop.
/// </summary>
internal sealed class Executions(CodeBase code)
{
    private const int LongestChain = 16;

    /// <summary>Whether at most one of the nodes runs, and only once.</summary>
    /// <param name="isOnce">Nodes that are taken to run once, wherever they are.</param>
    /// <param name="trustsUnseen">Code out of sight is taken to call a member once, if nothing in sight calls it.</param>
    public bool AtMostOnce(IEnumerable<Node> nodes, Func<Node, bool>? isOnce = null, bool trustsUnseen = false)
    {
        var level = nodes.Distinct().ToList();
        for (var steps = 0; steps < LongestChain; steps++)
        {
            if (level.Count == 0 || (level.Select(node => node.Syntax).Distinct().Count() == 1 && level.TrueForAll(node => isOnce?.Invoke(node) is true)))
            {
                return true;
            }

            if (level.Exists(node => node.Instruction is Call { Builds: { } built } && code.Containers.WhyRepeated(built) is not null))
            {
                return false;
            }

            // An initializer has a node in each constructor of its class.
            var bodies = level.Select(node => node.Body).Distinct().ToList();
            if (level.Exists(node => node.Later.Any(level.Contains))
                || (bodies.Count > 1 && !bodies.TrueForAll(body => body.IsConstructor && body.Method.ContainingType.Same(bodies[0].Method.ContainingType))))
            {
                return false;
            }

            if (bodies is [var only] && (code.Boundary.RunsOnce(only) || code.Boundary.WhyOpen(only) is not null))
            {
                var isCalled = code.References.Callers(only).Nodes.Count > 0;
                if (!isCalled || !trustsUnseen)
                {
                    return !isCalled && (trustsUnseen || code.Boundary.RunsOnce(only));
                }
            }
            else if (!trustsUnseen && bodies.Exists(body => code.Boundary.WhyOpen(body) is not null))
            {
                return false;
            }

            var callers = bodies.SelectMany(Constructions).SelectMany(CallsThrough).ToList();
            if (callers.Contains(null))
            {
                return false;
            }

            level = [.. callers.OfType<Node>().Distinct()];
        }

        return false;
    }

    /// <summary>For a node that makes a delegate, the calls of that delegate, with null for any other use; else the node itself.</summary>
    public static IEnumerable<Node?> CallsThrough(Node caller) => caller.Instruction is Function { Target: { } function }
        ? function.Uses.Select(use => use.Instruction is Call { Callee: null } call && call.Receiver == function && !call.Arguments.Contains(function) ? use : null)
        : [caller];

    /// <summary>The callers of a body. A constructor that another one of its class calls has the callers of that one.</summary>
    private IEnumerable<Node> Constructions(Body body)
    {
        bool Chains(Node call) => body.IsConstructor && call.Body.IsConstructor && call.Body.Method.ContainingType.Same(body.Method.ContainingType)
            && call.Instruction is Call { Receiver: var receiver } && receiver == call.Body.This;
        return code.References.Callers(body).Nodes
            .Reach(call => Chains(call) ? code.References.Callers(call.Body).Nodes : [])
            .Where(call => !Chains(call) || code.Boundary.WhyOpen(call.Body) is not null);
    }
}
