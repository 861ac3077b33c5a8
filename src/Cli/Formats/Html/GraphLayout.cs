using Microsoft.Msagl.Core.Geometry;
using Microsoft.Msagl.Core.Geometry.Curves;
using Microsoft.Msagl.Core.Layout;
using Microsoft.Msagl.Core.Routing;
using Microsoft.Msagl.Layout.Layered;

namespace Topology.Cli.Formats.Html;

/// <summary>Places a graph in layers with MSAGL, and gives the result in SVG's terms.</summary>
internal sealed class GraphLayout
{
    private const double ArrowheadLength = 9;
    private readonly GeometryGraph _graph = new() { Margins = 8 };
    private readonly Dictionary<GraphNode, Node> _nodes = [];
    private readonly Dictionary<Arrow, Edge> _edges = [];

    /// <param name="outline">The border of a node, around the origin.</param>
    /// <param name="downwards">Messages flow from top to bottom in place of left to right.</param>
    public GraphLayout(TalkGraph graph, Func<GraphNode, (double X, double Y)[]> outline, bool downwards)
    {
        var orientation = new Orientation(graph);
        foreach (var node in graph.Nodes)
        {
            // MSAGL's y axis points up, and SVG's down.
            var corners = outline(node).Select(corner => new Point(corner.X, -corner.Y) * (orientation.IsTurned(node) ? -1 : 1));
            _graph.Nodes.Add(_nodes[node] = new Node(new Polyline(corners) { Closed = true }));
        }

        foreach (var arrow in graph.Arrows)
        {
            var (from, to, head) = (_nodes[arrow.From], _nodes[arrow.To], new Arrowhead { Length = ArrowheadLength });
            _graph.Edges.Add(_edges[arrow] = orientation.IsTurned(arrow)
                ? new Edge(to, from) { EdgeGeometry = { SourceArrowhead = head } }
                : new Edge(from, to) { EdgeGeometry = { TargetArrowhead = head } });
        }

        var settings = new SugiyamaLayoutSettings { NodeSeparation = downwards ? 18 : 10, LayerSeparation = downwards ? 38 : 54 };
        settings.Transformation = PlaneTransformation.Rotation(downwards ? 0 : Math.PI / 2);
        settings.EdgeRoutingSettings.EdgeRoutingMode = EdgeRoutingMode.SugiyamaSplines;
        new LayeredLayout(_graph, settings).Run();
        _graph.UpdateBoundingBox();
    }

    public double Width => _graph.Width;

    public double Height => _graph.Height;

    public Markup Centre(GraphNode node) => At(_nodes[node].Center);

    public Markup Corners(GraphNode node) => $"{((Polyline)_nodes[node].BoundaryCurve).Select(Markup (corner) => $"{At(corner)} ")}";

    /// <summary>The path data of an arrow's line, which stops short of the head.</summary>
    public Markup Line(Arrow arrow) => $"M{At(_edges[arrow].Curve.Start)}{Segments(_edges[arrow].Curve)}";

    /// <summary>The corners of an arrow's head.</summary>
    public Markup Head(Arrow arrow)
    {
        var edge = _edges[arrow].EdgeGeometry;
        var (start, tip) = edge.SourceArrowhead is { } head
            ? (edge.Curve.Start, head.TipPosition)
            : (edge.Curve.End, edge.TargetArrowhead.TipPosition);
        var across = (tip - start).Rotate(Math.PI / 2) / 2;
        return $"{At(start + across)} {At(tip)} {At(start - across)}";
    }

    private Markup Segments(ICurve curve) => curve switch
    {
        Curve whole => $"{whole.Segments.Select(Segments)}",
        CubicBezierSegment bezier => $"C{At(bezier.B(1))} {At(bezier.B(2))} {At(bezier.B(3))}",
        _ => (Markup)$"L{At(curve.End)}",
    };

    private Markup At(Point point) => $"{point.X - _graph.Left},{_graph.Top - point.Y}";
}
