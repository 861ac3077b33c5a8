namespace Topology.Analyzer.Reports;

internal enum ChannelFamily
{
    /// <summary><c>Topology.Chan</c>.</summary>
    Chan,

    /// <summary><c>System.Threading.Channels</c>.</summary>
    Bcl,
}

/// <summary>A use of a channel factory.</summary>
/// <param name="Syntax">The call, or the method group where the factory is not called on the spot.</param>
/// <param name="Name">The variable, field or property that first holds the channel.</param>
internal sealed record CreationSite(SyntaxNode Syntax, IMethodSymbol Factory, ChannelFamily Family, string Name)
{
    public Location Location => Syntax.GetLocation();
}
