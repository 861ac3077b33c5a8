using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.Analyzer.Rules;

/// <summary>What a rule reads: how a channel is used, and what its creation declares.</summary>
internal sealed record ChannelFacts(ChannelReport Report, ChannelSettings Settings, Compilation Compilation)
{
    /// <summary>False for a built-in channel.</summary>
    public bool IsChan => Report.Site.Family == ChannelFamily.Chan;

    /// <summary>Code under <c>#if</c> that may use the channel, or set its options, in another build.</summary>
    public Location? ConditionalCode => Report.ConditionalCode ?? Settings.ConditionalCode;

    /// <summary>
    /// The channel as its own project sees it, which holds whatever other code does. Only this may lead to a binding promise: what an
    /// application proves can be undone by an edit in another project. Null if the project alone does not see a channel here.
    /// </summary>
    public ChannelFacts? InProject => FindInProject is null ? this : FindInProject.Value;

    private Lazy<ChannelFacts?>? FindInProject { get; init; }

    /// <summary>The channels that a file creates, in source order.</summary>
    public static IReadOnlyList<ChannelFacts> In(SyntaxTree file, TopologyAnalysis analysis, CancellationToken cancellation)
    {
        var source = new SourceView(analysis.Program, analysis.Names, cancellation);
        var channels = analysis.Analyze(file, cancellation)
            .Select(report => new ChannelFacts(report, SettingsReader.Read(report.Site, source), analysis.Program.CompilationOf(file)))
            .ToList();
        var alternatives = channels.ToLookup(channel => ChoiceOf(channel.Report.Site));
        return [.. channels.Select(channel => channel.PromisingOnlyAsMuchAs(alternatives[ChoiceOf(channel.Report.Site)]))];
    }

    /// <summary>An application's facts on a channel, tied to the project that compiles the file.</summary>
    public ChannelFacts HeldBy(SyntaxTree file, TopologyAnalysis project, CancellationToken cancellation) => this with
    {
        Compilation = project.Program.Main,
        FindInProject = new(() => In(file, project, cancellation).FirstOrDefault(own => own.Report.Site.Syntax.Span == Report.Site.Syntax.Span)),
    };

    public IEnumerable<Location> PlacesOf(OperationRole role) =>
        Report.Operations.Where(operation => operation.Role == role).Select(operation => operation.Location);

    /// <summary>Calls of one factory for one variable in one member are the arms of a choice between options.</summary>
    private static (string Factory, string Variable, SyntaxNode? Member) ChoiceOf(CreationSite site)
    {
        var member = site.Syntax.Ancestors().FirstOrDefault(node => node is MemberDeclarationSyntax and not GlobalStatementSyntax);
        return (site.Factory.Name, site.Name, member);
    }

    private static bool IsBranch(SyntaxNode node) =>
        node is ConditionalExpressionSyntax or IfStatementSyntax or SwitchExpressionSyntax or SwitchStatementSyntax;

    // `workers == 1 ? Create(single) : Create(shared)` computes its flag as much as `SingleReader = workers == 1` does.
    private ChannelFacts PromisingOnlyAsMuchAs(IEnumerable<ChannelFacts> alternatives)
    {
        if (!Report.Site.Syntax.Ancestors().Any(IsBranch))
        {
            return this;
        }

        var promise = alternatives.Select(other => other.Settings.Promise).Aggregate(Promises.Join);
        return this with { Settings = Settings with { Promise = promise } };
    }
}
