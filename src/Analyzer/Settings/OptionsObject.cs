using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.Analyzer.Settings;

/// <summary>The options that a creation call is given, with everything that sets them.</summary>
/// <param name="Argument">The expression in the call.</param>
/// <param name="Constructions">Every <c>new</c> that the argument can yield.</param>
/// <param name="LaterWrites">The assignments that are no part of a construction, and so may or may not have run.</param>
/// <param name="IsShared">Another channel, another caller of a helper or a read would notice a change to <c>SingleReader</c>.</param>
internal sealed record OptionsObject(
    ExpressionSyntax Argument,
    IReadOnlyList<Construction> Constructions,
    IReadOnlyList<OptionWrite> LaterWrites,
    bool IsShared)
{
    public const string Capacity = "Capacity";
    public const string FullMode = "FullMode";
    public const string SingleReader = "SingleReader";
    public const string SingleWriter = "SingleWriter";
    public const string SynchronousContinuations = "AllowSynchronousContinuations";

    public bool IsMutated => LaterWrites.Count > 0;

    public static bool IsOptionsType(ITypeSymbol? type) =>
        type is { Name: "ChannelOptions" or "BoundedChannelOptions" or "UnboundedChannelOptions" or "UnboundedPrioritizedChannelOptions" }
        && type.ContainingNamespace.ToDisplayString() == "System.Threading.Channels";

    /// <summary>Every value that the option can have at the call. Null stands for its default.</summary>
    public IEnumerable<IOperation?> ValuesOf(string option) => Constructions
        .Select(construction => construction.ValueOf(option))
        .Concat(LaterWrites.Where(write => write.Option == option).Select(write => write.Value));
}

/// <summary>A <c>new</c> and the writes that surely follow it before the object is used, in order.</summary>
internal sealed record Construction(BaseObjectCreationExpressionSyntax Syntax, IReadOnlyList<OptionWrite> Writes)
{
    public IOperation? ValueOf(string option) => Writes.LastOrDefault(write => write.Option == option)?.Value;
}

internal sealed record OptionWrite(string Option, IOperation Value);
