using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Settings;

/// <summary>What a creation call declares. The defaults describe a call without options.</summary>
internal sealed record ChannelSettings
{
    /// <summary>What a <c>Chan</c>'s factory promises, or a built-in channel's constant flags.</summary>
    public Shape Promise { get; init; } = Shape.ManyToMany;

    public Capacity Capacity { get; init; }

    /// <summary>The capacity, where it is a constant.</summary>
    public int? Size { get; init; }

    /// <summary>The capacity, where the call itself spells it: as an argument, or in options made on the spot.</summary>
    public ExpressionSyntax? CapacityExpression { get; init; }

    public Flag SingleReader { get; init; }

    public Flag SingleWriter { get; init; }

    public Flag SynchronousContinuations { get; init; }

    public FullMode FullMode { get; init; }

    public bool HasDropCallback { get; init; }

    public bool IsPrioritized { get; init; }

    /// <summary>Evaluating the options may do more than yield them. <see cref="CapacityExpression"/> does not count.</summary>
    public bool HasSideEffects { get; init; }

    /// <summary>Null when the call passes no options, or they could not be traced.</summary>
    public OptionsObject? Options { get; init; }

    /// <summary>A place where <c>#if</c> may give the call other settings in another build.</summary>
    public Location? ConditionalCode { get; init; }
}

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
