using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Topology.Analyzer.Model;
using Topology.Analyzer.Rules;
using Topology.Analyzer.Settings;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>
/// Gives up the parts of a promise that are broken or unproved. It never promises anything new, so it is
/// safe in builds that are not in sight, and one application settles the diagnostic.
/// </summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(WidenPromiseFix))]
[Shared]
public sealed class WidenPromiseFix : ChannelFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(BrokenPromise.Id, UnprovedPromise.Id);

    private protected override Plan? PlanFor(Creation loaded, CancellationToken cancellation)
    {
        var channel = loaded.Channel;
        var promise = channel.Settings.Promise;
        if (channel.IsChan)
        {
            return promise.Join(loaded.Proved) is var widened && widened != promise ? FactoryRename.To(widened, loaded) : null;
        }

        var broken = PromisedSide.Of(channel).Where(side => side.IsBroken).ToList();
        if (broken.Count == 0 && channel is { Report.Faults.SecondReader: not null, Settings.Options: { } shared })
        {
            return OptionFlags.Clear([ChannelOption.SingleReader], shared);
        }

        return channel.IsDropIn
            ? broken.Count > 0 ? DropInRename.To(PromisedSide.DropInFor(channel), loaded) : null
            : channel.Settings.Options is { } options ? OptionFlags.Clear(broken.ConvertAll(side => side.Option), options) : null;
    }
}
