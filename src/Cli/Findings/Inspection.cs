using Microsoft.CodeAnalysis;
using Topology.Analyzer.Rules;
using Topology.Cli.Loading;

namespace Topology.Cli.Findings;

/// <param name="Unit">The compilation that creates the channel.</param>
/// <param name="Diagnostics">At the severities that the project configures, without those that it suppresses.</param>
internal sealed record InspectedChannel(Unit Unit, ChannelFacts Facts, IReadOnlyList<Diagnostic> Diagnostics)
{
    public SyntaxTree File => Facts.Report.Site.Syntax.SyntaxTree;
}

/// <summary>The channels of one scope, held to every rule. It keeps the compilations alive.</summary>
internal sealed record Inspection(Scope Scope, IReadOnlyList<InspectedChannel> Channels)
{
    public static async Task<Inspection> OfAsync(LoadedPath loaded, Scope scope, CancellationToken cancellation)
    {
        var channels = new List<InspectedChannel>();
        foreach (var file in scope.ChannelFiles.Where(file => loaded.Covers(file.FilePath)))
        {
            var unit = scope.UnitOf(file)!;
            var facts = scope.ChannelsIn(file, cancellation).ToList();
            var raised = facts.ConvertAll(channel => AllRules.List.SelectMany(rule => rule.Check(channel)).ToList());
            var configured = await Severities.ApplyAsync([.. raised.SelectMany(list => list)], unit, file, cancellation);
            channels.AddRange(facts.Zip(raised, (channel, own) =>
                new InspectedChannel(unit, channel, [.. own.Select(configured).OfType<Diagnostic>()])));
        }

        return new(scope, channels);
    }
}
