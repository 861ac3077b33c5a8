using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Topology.Analyzer.Rules;
using Topology.Analyzer.Settings;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>Renames a <c>Chan</c> factory to the one for the proved shape.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(SpecialiseChanFix))]
[Shared]
public sealed class SpecialiseChanFix : ChannelFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(SpecialisableChan.Id);

    private protected override Plan? PlanFor(Creation loaded, CancellationToken cancellation) =>
        loaded.InEveryConfiguration(cancellation) is not { } creation
            ? Plan.Refused("code under #if may use it differently in another build")
        : creation.Advised.IsNarrowerThan(creation.Channel.Settings.Promise) ? FactoryRename.To(creation.Advised, creation)
        : Plan.Refused("another build of this file needs its present promise");
}
