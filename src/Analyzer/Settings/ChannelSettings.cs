using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Settings;

/// <summary>What a creation call declares. The defaults describe a call without options.</summary>
internal sealed record ChannelSettings
{
    /// <summary>
    /// What a <c>Chan</c>'s factory promises, what a drop-in is tuned for, or what a built-in channel's constant flags say.
    /// </summary>
    public Shape Promise { get; init; } = Shape.ManyToMany;

    public Capacity Capacity { get; init; }

    /// <summary>The capacity, where it is a constant.</summary>
    public int? Size { get; init; }

    /// <summary>False for a drop-in, which ignores the option.</summary>
    public Flag SingleReader { get; init; }

    /// <inheritdoc cref="SingleReader"/>
    public Flag SingleWriter { get; init; }

    public Flag SynchronousContinuations { get; init; }

    public FullMode FullMode { get; init; }

    public bool HasDropCallback { get; init; }

    public bool IsPrioritized { get; init; }

    /// <summary>Null when the call passes no options, or code out of sight may set them.</summary>
    public OptionsSource? Options { get; init; }
}

/// <summary>Where a channel's options are written, for a fix to edit.</summary>
/// <param name="Constructions">Every <c>new</c> whose object the call can be given.</param>
/// <param name="Writes">Every place that sets an option of such an object to a constant, as the reference to the property.</param>
/// <param name="IsShared">They leave the member that makes them, or something else would notice a change to <c>SingleReader</c>.</param>
internal sealed record OptionsSource(IReadOnlyList<SyntaxNode> Constructions, ILookup<ChannelOption, SyntaxNode> Writes, bool IsShared);

internal enum Capacity
{
    /// <summary>Decided at run time. A built-in channel is then bounded or a rendezvous; a <c>Chan</c> may be anything.</summary>
    NotKnown,
    Rendezvous,
    Bounded,
    Unbounded,

    /// <summary>Negative, so the creation throws.</summary>
    Invalid,
}

internal enum Flag
{
    /// <summary>Constant false, or left unset.</summary>
    False,
    True,

    /// <summary>In sight, but not the same constant on every run.</summary>
    Computed,

    /// <summary>The options come from, or go to, code that is not followed.</summary>
    NotKnown,
}

/// <summary>What a send does when the buffer is full.</summary>
internal enum FullMode
{
    Wait,
    Drop,
    NotKnown,
}
