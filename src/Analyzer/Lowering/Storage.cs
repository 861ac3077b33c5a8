using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>Something that can be assigned, with its receiver and indexes already evaluated.</summary>
/// <param name="Write">Takes the value and, if it is a constant number, that number.</param>
internal sealed record Storage(Func<Variable?> Read, Action<Variable?, long?> Write)
{
    public Variable? Object { get; init; }

    public Field? Field { get; init; }
}
