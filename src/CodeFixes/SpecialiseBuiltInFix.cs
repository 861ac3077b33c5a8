using System.Composition;
using Microsoft.CodeAnalysis.CodeFixes;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Rules;
using Topology.CodeFixes.Editing;

namespace Topology.CodeFixes;

/// <summary>Swaps a built-in channel for the <c>Chan</c> of its shape or, failing that, sets <c>SingleReader</c>.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(SpecialiseBuiltInFix))]
[Shared]
public sealed class SpecialiseBuiltInFix : ChannelFix
{
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = ImmutableArray.Create(SpecialisableBuiltIn.Id);

    private protected override Plan? PlanFor(Creation loaded, CancellationToken cancellation)
    {
        if (loaded.Channel.IsChan || loaded.InEveryConfiguration(cancellation) is not { } creation)
        {
            return null;
        }

        var channels = creation.Builds.Select(build => build.Channel).ToList();
        if (creation.Proved != Shape.ManyToMany && channels.All(SpecialisableBuiltIn.CanSwap) && ChannelSwap.For(creation) is { } swap)
        {
            return swap;
        }

        return channels.All(SpecialisableBuiltIn.CanSetSingleReader) ? SingleReaderOption.Set(creation) : null;
    }
}
