using Topology.Analyzer.Reports;

namespace Topology.Cli.Formats;

/// <summary>How each class of channel looks in a graph. Outline and colour each tell the classes apart alone.</summary>
internal static class ShapeStyle
{
    public static string Colour(Shape shape) => shape switch
    {
        Shape.OneShotToOne => "#c2549d",
        Shape.OneShot => "#8a63e0",
        Shape.OneToOne => "#14976b",
        Shape.FanOut => "#d9730d",
        Shape.FanIn => "#2f7fe0",
        _ => "#7a8494",
    };

    public static string Meaning(Shape shape) => shape switch
    {
        Shape.OneShotToOne => "At most one send, and receives never overlap.",
        Shape.OneShot => "At most one send. Receives may overlap.",
        Shape.OneToOne => "Sends never overlap, and neither do receives.",
        Shape.FanOut => "Sends never overlap. Receives may.",
        Shape.FanIn => "Sends may overlap. Receives never do.",
        _ => "Sends may overlap, and so may receives.",
    };

    /// <summary>A convex polygon around the origin. Messages flow from left to right, so fan-in narrows that way.</summary>
    public static (double X, double Y)[] Outline(Shape shape, double width, double height)
    {
        var (x, y, slant) = (width / 2, height / 2, height * 0.3);
        return shape switch
        {
            Shape.OneShotToOne => [(-x, -y), (x - (slant * 1.3), -y), (x, 0), (x - (slant * 1.3), y), (-x, y)],
            Shape.OneShot => [(slant - x, -y), (x, -y), (x - slant, y), (-x, y)],
            Shape.OneToOne => [.. Arc(x - y, -Math.PI / 2), .. Arc(y - x, Math.PI / 2)],
            Shape.FanOut => [(-x, -y / 2), (x, -y), (x, y), (-x, y / 2)],
            Shape.FanIn => [(-x, -y), (x, -y / 2), (x, y / 2), (-x, y)],
            _ => [(slant - x, -y), (x - slant, -y), (x, 0), (x - slant, y), (slant - x, y), (-x, 0)],
        };

        IEnumerable<(double, double)> Arc(double centre, double from) => Enumerable.Range(0, 13)
            .Select(step => from + (step * Math.PI / 12))
            .Select(angle => (centre + (y * Math.Cos(angle)), y * Math.Sin(angle)));
    }
}
