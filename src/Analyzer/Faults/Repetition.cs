using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Faults;

/// <summary>Bounds how often a point runs in one run of its frame. Only loops over constants have a known length.</summary>
internal static class Repetition
{
    public static double Most(ProgramPoint point) => point.LoopWithHandlers.Count > 0 ? Rounds(point) ?? double.PositiveInfinity : 1;

    /// <summary>How often it surely runs if nothing throws or returns early.</summary>
    public static double Least(ProgramPoint point) =>
        Enclosures(point).Any(enclosure => enclosure is Enclosure.Branch or Enclosure.Loop { CanBeCutShort: true }) ? 0
        : point.Loop.Count == 0 ? 1
        : Rounds(point) ?? (point.CanReturn ? 0 : double.PositiveInfinity);

    /// <summary>Whether it runs for each element of a sequence that a caller out of sight, or a file or a connection, supplies.</summary>
    public static bool FollowsInput(ProgramPoint point)
    {
        static bool IsInput(ValueOrigin origin) => origin.Maker is null ? origin.Type is not null
            : origin.Maker.Instruction is Call { Callee.Method: var method } && FallibleMembers.RiskOf(method) == FailureRisk.Expected;
        var usage = point.Graph.Usage;
        return point.Loop.Count > 0 && Rounds(point) is null && !usage.SendCounts.Traffic.IsSizedForItsItems
            && !Enclosures(point).Any(enclosure => enclosure is Enclosure.Branch or Enclosure.Loop { CanBeCutShort: true })
            && usage.Facts.PreconditionsOf(point.Node).Count == 0
            && point.Loop.Any(member => member.Instruction is Advance { Sequence: { } sequence } && Loops.Leaves(member, point.Loop)
                && usage.Shared.Sources.Of(sequence).Any(IsInput));
    }

    /// <summary>The names and numbers that decide how often it runs.</summary>
    public static IEnumerable<string> Limits(ProgramPoint point) => EnclosingLoops(point).SelectMany(loop => loop.Quantities);

    private static IEnumerable<Enclosure.Loop> EnclosingLoops(ProgramPoint point) =>
        point.LoopWithHandlers.Count == 0 ? [] : Enclosures(point).OfType<Enclosure.Loop>();

    // What also encloses the creation runs once for each instance.
    private static IEnumerable<Enclosure> Enclosures(ProgramPoint point) => point.Graph.Usage.Facts.EnclosuresOf(point.Node)
        .TakeWhile(enclosure => point.Graph.Creation is not Node creation || !enclosure.Contains(creation));

    private static double? Rounds(ProgramPoint point) =>
        EnclosingLoops(point).Select(loop => loop.Length).DefaultIfEmpty().Aggregate((product, length) => product * length);
}
