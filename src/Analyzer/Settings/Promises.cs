using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Settings;

/// <summary>
/// A shape read as a promise: a limit on the senders (once, single or many) and one on the receivers
/// (single or many). The six shapes are the product of those two chains, so they form a lattice.
/// </summary>
internal static class Promises
{
    public static Verdict SenderLimit(this Shape shape) => shape switch
    {
        Shape.OneShotToOne or Shape.OneShot => Verdict.Once,
        Shape.OneToOne or Shape.FanOut => Verdict.Single,
        _ => Verdict.Many,
    };

    public static Verdict ReceiverLimit(this Shape shape) =>
        shape is Shape.OneShotToOne or Shape.OneToOne or Shape.FanIn ? Verdict.Single : Verdict.Many;

    /// <summary>The narrowest shape that allows all that either allows.</summary>
    public static Shape Join(this Shape left, Shape right) =>
        Shapes.Of(Wider(left.SenderLimit(), right.SenderLimit()), Wider(left.ReceiverLimit(), right.ReceiverLimit()));

    /// <summary>True when the shape promises all that the other does, and more.</summary>
    public static bool IsNarrowerThan(this Shape shape, Shape other) => shape != other && shape.Join(other) == other;

    /// <summary>The method of <c>Chan</c> that makes this promise.</summary>
    public static string Factory(this Shape shape) => shape == Shape.ManyToMany ? "Create" : $"Create{shape}";

    /// <summary>The property of <c>Chan</c> whose drop-ins are tuned for this shape.</summary>
    public static string DropIn(this Shape shape) => (shape == Shape.OneShotToOne ? Shape.OneShot : shape).ToString();

    public static Shape OfFactory(string name) =>
        Enum.GetValues(typeof(Shape)).Cast<Shape>().Where(shape => shape.Factory() == name).DefaultIfEmpty(Shape.ManyToMany).Single();

    private static Verdict Wider(Verdict left, Verdict right) => left > right ? left : right;
}
