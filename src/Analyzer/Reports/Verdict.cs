namespace Topology.Analyzer.Reports;

/// <summary>What is known of one side of a creation site: the worst over all instances made there.</summary>
internal enum Verdict
{
    /// <summary>No operation.</summary>
    None,

    /// <summary>At most one send. Never given to receivers.</summary>
    Once,

    /// <summary>No two operations are ever in flight together.</summary>
    Single,

    /// <summary>The code has two operations that can overlap.</summary>
    Many,

    /// <summary>It depends on code or values out of sight, or a budget ran out.</summary>
    Unknown,
}

/// <summary>Logan's classes, and the kinds of channel that profit from them.</summary>
internal enum Shape
{
    OneShotToOne,
    OneShot,
    OneToOne,
    FanOut,
    FanIn,
    ManyToMany,
}

internal static class Shapes
{
    public static bool IsProved(this Verdict verdict) => verdict <= Verdict.Single;

    public static Shape Of(Verdict senders, Verdict receivers) => (senders, receivers.IsProved()) switch
    {
        ( <= Verdict.Once, true) => Shape.OneShotToOne,
        ( <= Verdict.Once, false) => Shape.OneShot,
        (Verdict.Single, true) => Shape.OneToOne,
        (Verdict.Single, false) => Shape.FanOut,
        (_, true) => Shape.FanIn,
        (_, false) => Shape.ManyToMany,
    };

    public static string Label(this Verdict verdict) => verdict.ToString().ToLowerInvariant();

    public static string Label(this Shape shape) => shape switch
    {
        Shape.OneShotToOne => "one-shot-to-one",
        Shape.OneShot => "one-shot",
        Shape.OneToOne => "one-to-one",
        Shape.FanOut => "fan-out",
        Shape.FanIn => "fan-in",
        _ => "many-to-many",
    };
}
