using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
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
        if (channel.IsChan)
        {
            var widened = channel.Settings.Promise.Join(loaded.Proved);
            return widened == channel.Settings.Promise ? null : FactoryRename.To(widened, loaded);
        }

        var flags = PromisedSide.Of(channel).Where(side => side.IsBroken).Select(side => side.Option).ToList();
        var values = flags.SelectMany(flag => channel.Settings.Options!.ValuesOf(flag));
        return new Plan($"Set {string.Join(" and ", flags)} to false", [.. values.Select(value => Edit.Replace(value!.Syntax, "false"))]);
    }
}
