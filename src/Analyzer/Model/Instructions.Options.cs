namespace Topology.Analyzer.Model;

/// <summary>The properties of the built-in channels' options that the analysis reads.</summary>
internal enum ChannelOption
{
    Capacity,
    FullMode,
    SingleReader,
    SingleWriter,
    AllowSynchronousContinuations,
}

/// <summary>A new options object. Every option but the capacity starts as 0, which is <c>false</c> or <c>Wait</c>.</summary>
/// <param name="Capacity">Null unless it is a constant.</param>
internal sealed record NewOptions(long? Capacity) : Instruction;

internal abstract record OptionAccess(Variable? Options, ChannelOption Option) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Options];
}

internal sealed record GetOption(Variable? Options, ChannelOption Option) : OptionAccess(Options, Option);

/// <param name="Constant">Null where the value is computed.</param>
internal sealed record SetOption(Variable? Options, ChannelOption Option, long? Constant) : OptionAccess(Options, Option);
