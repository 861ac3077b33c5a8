using Topology.Analyzer.Reports;
using Topology.Cli.Findings;

namespace Topology.Cli.Formats;

/// <summary>Who talks to whom: threads of control and channels, with an arrow wherever messages can flow.</summary>
internal sealed class TalkGraph
{
    /// <summary>This many threads with the same arrows become one node. A library's public members often are.</summary>
    private const int SmallestCrowd = 4;

    public TalkGraph(IEnumerable<ChannelFinding> channels)
    {
        Channels = [.. channels.Select(channel => new ChannelNode(channel))];
        var arrows = Channels.SelectMany(node => ArrowsOf(node, OperationRole.Send).Concat(ArrowsOf(node, OperationRole.Receive))).ToList();
        var crowds = Crowds(arrows);
        Arrows = [.. arrows.Select(arrow => arrow with { Party = crowds.GetValueOrDefault(arrow.Party, arrow.Party) }).Distinct()];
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

    /// <summary>For each thread that belongs to a crowd, that crowd.</summary>
    private Dictionary<GraphNode, GraphNode> Crowds(List<Arrow> arrows)
    {
        var numbers = Channels.Index().ToDictionary(node => node.Item, node => node.Index);
        return arrows.Where(arrow => arrow.Party is ThreadNode)
            .GroupBy(arrow => (ThreadNode)arrow.Party)
            .GroupBy(own => string.Concat(own.Select(arrow => (numbers[arrow.Channel], arrow.Role))), own => own.Key)
            .Where(alike => alike.Count() >= SmallestCrowd)
            .Select(alike => new CrowdNode([.. alike.Select(node => node.Thread)]))
            .SelectMany(crowd => crowd.Threads, (crowd, thread) => KeyValuePair.Create<GraphNode, GraphNode>(new ThreadNode(thread), crowd))
            .ToDictionary();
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

/// <summary>Threads that all use the same ends of the same channels.</summary>
internal sealed record CrowdNode(IReadOnlyList<ControlThread> Threads) : GraphNode
{
    private const int MostNames = 5;

    public string Label => $"{Threads.Count} threads";

    public IEnumerable<string> Names => Threads.Count > MostNames
        ? [.. Threads.Take(MostNames - 1).Select(thread => thread.Name), $"and {Threads.Count - MostNames + 1} more"]
        : Threads.Select(thread => thread.Name);
}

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
