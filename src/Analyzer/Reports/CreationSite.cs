namespace Topology.Analyzer.Reports;

internal enum ChannelFamily
{
    /// <summary><c>Topology.Chan</c>.</summary>
    Chan,

    /// <summary><c>System.Threading.Channels</c>.</summary>
    Bcl,

    /// <summary><c>Chan.FanIn.CreateBounded</c> and its kin, which stand in for the built-in factories.</summary>
    DropIn,
}

/// <summary>A use of a channel factory.</summary>
/// <param name="Syntax">The call, or the method group where the factory is not called on the spot.</param>
/// <param name="Name">The variable, field or property that first holds the channel.</param>
internal sealed record CreationSite(SyntaxNode Syntax, IMethodSymbol Factory, ChannelFamily Family, string Name)
{
    /// <summary>The use that a drop-in is tuned for. Many-to-many where the call does not name its kind.</summary>
    public Shape DropInKind { get; init; } = Shape.ManyToMany;

    public Location Location => Syntax.GetLocation();
}
