using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults.Searches;

/// <summary>
/// TOPO110: finds the code that takes a false <c>TryWrite</c> to mean a full channel. False also means a completed one, so
/// that reading is shown by the words of the code that reacts, or by the channel never being completed.
/// </summary>
internal sealed class MisreadResultSearch(ChannelUsage usage)
{
    private const int DeepestCaller = 3;

    private static readonly string[] s_fullWords = ["FULL", "OVERFLOW", "CAPACITY", "SATURATED", "BACKPRESSURE", "OVERLOAD", "MANY"];
    private static readonly string[] s_closedWords = ["CLOS", "COMPLET", "DISPOS", "SHUT", "STOP", "UNREACHABLE"];

    public static IReadOnlyList<FullnessTest> Find(ChannelUsage usage)
    {
        var search = new MisreadResultSearch(usage);
        var found =
            from start in usage.MayBeBounded ? usage.Starts : []
            where start.Operation is { Kind: Operation.TrySend, Member: "TryWrite" } && !usage.MayBeMeantForAnother(start.Operation)
            from test in search.TestsOf(start.Point.Node, depth: 0).Take(1)
            where !FallsBack(start.Point)
            select new FullnessTest(NamedLocation.Of(start.Operation), NamedLocation.Of(start.Operation.Member, test));
        return [.. found.Distinct()];
    }

    /// <summary>A fast path that falls back to a send which waits works in any mode.</summary>
    private static bool FallsBack(ProgramPoint attempt) =>
        Walk.After([attempt], Walk.Normal).Any(later => later.May(Operation.Send) || later.May(Operation.WaitToSend));

    private static bool Mentions(AnswerUse.Tested test, params string[] stems) =>
        test.Words.Any(word => stems.Any(stem => word.StartsWith(stem, StringComparison.Ordinal)));

    /// <summary>The node, or the calls to which its answer is returned, where that answer is taken to mean "full".</summary>
    private IEnumerable<Node> TestsOf(Node node, int depth)
    {
        var uses = usage.Facts.AnswerOf(node);
        var callers = depth < DeepestCaller && uses.Any(use => use is AnswerUse.Returned) && IsOnlySourceOfAnswer(node)
            ? usage.Code.References.Callers(node.Body).Nodes.Where(call => call.Instruction is Call { Spawns: false } && IsOnlyTarget(call))
            : [];
        return (uses.OfType<AnswerUse.Tested>().Any(MeansFull) ? [node] : Enumerable.Empty<Node>())
            .Concat(callers.SelectMany(call => TestsOf(call, depth + 1)));
    }

    /// <summary>
    /// A method that also answers false for reasons of its own, such as a duplicate, gives its callers something to react to.
    /// </summary>
    private bool IsOnlySourceOfAnswer(Node node) => usage.Facts.PreconditionsOf(node).All(test => test.TestsOnlyFields);

    private bool IsOnlyTarget(Node call) => call.Instruction is not Call { Callee: { IsVirtual: true, Method: var method } }
        || usage.Code.Hierarchy.Targets(method.ContainingType, method).Count <= 1;

    private bool MeansFull(AnswerUse.Tested test) => test.WhenFalse != Reaction.None && (Mentions(test, s_fullWords)
        || (!Mentions(test, s_closedWords) && (Mentions(test, "DROP") || !(usage.Has(Operation.Complete) || usage.Escapes(Ends.Send)))));
}
