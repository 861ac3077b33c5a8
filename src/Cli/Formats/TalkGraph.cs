using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats;

/// <summary>Who talks to whom: threads of control and channels, with an arrow wherever messages can flow.</summary>
internal sealed class TalkGraph
{
    public TalkGraph(IEnumerable<ChannelFinding> channels)
    {
        Channels = [.. channels.Select(channel => new ChannelNode(channel))];
        Arrows = [.. Channels.SelectMany(node => ArrowsOf(node, OperationRole.Send).Concat(ArrowsOf(node, OperationRole.Receive)))];
    }

    public IReadOnlyList<ChannelNode> Channels { get; }

    public IReadOnlyList<Arrow> Arrows { get; }

    public IEnumerable<GraphNode> Nodes => Channels.Concat(Arrows.Select(arrow => arrow.Party).Distinct());

    /// <summary>The channels that threads connect, as groups in which neighbours come close together.</summary>
    public IEnumerable<List<ChannelFinding>> Components()
    {
        var parties = Arrows.ToLookup(arrow => arrow.Channel, arrow => arrow.Party);
        var channels = Arrows.ToLookup(arrow => arrow.Party, arrow => arrow.Channel);
        var seen = new HashSet<GraphNode>();
        foreach (var first in Channels.Where(seen.Add))
        {
            List<ChannelNode> component = [first];
            for (var i = 0; i < component.Count; i++)
            {
                component.AddRange(parties[component[i]].Where(seen.Add).SelectMany(party => channels[party]).Where(seen.Add));
            }

            yield return component.ConvertAll(node => node.Channel);
        }
    }

    private static IEnumerable<Arrow> ArrowsOf(ChannelNode node, OperationRole role)
    {
        var side = role == OperationRole.Send ? node.Channel.Senders : node.Channel.Receivers;
        var threads = node.Channel.Operations.Where(operation => operation.Role == role).Select(GraphNode (operation) => new ThreadNode(operation.Thread));
        return (side.Escapes ? threads.Append(new UnseenNode(node, role)) : threads)
            .Distinct()
            .Select(party => new Arrow(node, party, role, party is UnseenNode ? Verdict.Unknown : side.Verdict));
    }
}

internal abstract record GraphNode;

internal sealed record ChannelNode(ChannelFinding Channel) : GraphNode;

internal sealed record ThreadNode(ControlThread Thread) : GraphNode;

/// <summary>The code out of sight to which one end of one channel escapes.</summary>
internal sealed record UnseenNode(ChannelNode Channel, OperationRole Role) : GraphNode
{
    public const string Label = "unseen code";
}

/// <param name="Verdict">The verdict on the side of the channel that the arrow touches.</param>
internal sealed record Arrow(ChannelNode Channel, GraphNode Party, OperationRole Role, Verdict Verdict)
{
    public GraphNode From => Role == OperationRole.Send ? Party : Channel;

    public GraphNode To => Role == OperationRole.Send ? Channel : Party;
}
