using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults;

/// <summary>Bounds how many messages one instance of the channel is ever offered.</summary>
internal sealed class SendCounts(ChannelUsage usage)
{
    private readonly Dictionary<Routine, double> _sends = [];

    public Traffic Traffic => field ??= new Traffic(Most(usage.Analysis.Program), IsSizedForItsItems(), IsSignal());

    public static bool Sends(ProgramPoint point) => point.Operations.Any(operation => operation.SendsMessage);

    // A finally block has a copy for each way out of its try block, and only one of them runs.
    private double Most(Routine routine) => _sends.Once(routine, whileWorking: double.PositiveInfinity, () => routine is Frame frame
        ? usage.GraphOf(frame)?.Working.Where(Sends).GroupBy(point => point.Node.Location).Sum(copies => copies.Max(Most)) ?? 0
        : routine.Works.Select(Most).DefaultIfEmpty().Max());

    private double Most(ProgramPoint point) => Math.Max(1, Repetition.Most(point)) * point.Works.Max(Most);

    private double Most(Work? work) => work switch
    {
        _ when work is null || !usage.OperationsOf(work).Any(operation => operation.SendsMessage) => 0,
        ChannelOperation => 1,
        Enter enter => Most(enter.Routine),
        Background { Repeats: true } => double.PositiveInfinity,
        Choice choice => choice.Options.Max(Most),
        _ => work.Parts.Sum(Most),
    };

    /// <summary>Whether the creation names the very number, variable or collection that limits a loop of sends.</summary>
    private bool IsSizedForItsItems() => usage.Points.Where(Sends).SelectMany(Repetition.Limits)
        .Intersect(usage.Creations.Take(1).SelectMany(creation => usage.Facts.ArgumentsOf(creation).Quantities)).Any();

    private bool IsSignal() => usage.Operations.Where(operation => operation.SendsMessage)
        .Select(send => usage.Facts.ArgumentsOf(send.Node).Constant).Distinct().ToList() is [not null];
}
