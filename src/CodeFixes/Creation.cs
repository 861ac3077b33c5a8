using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Rules;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes;

/// <summary>
/// One creation call as every build sees it. A file of a multi-targeted project, or one linked into several,
/// is compiled more than once, and an edit reaches all those builds although the diagnostic came from one.
/// </summary>
/// <param name="Builds">First the build that reported the diagnostic, then the others in which the call is not turned off.</param>
internal sealed record Creation(IReadOnlyList<Build> Builds)
{
    private static readonly ConditionalWeakTable<Compilation, TopologyAnalysis> s_analyses = new();

    public ChannelFacts Channel => Builds[0].Channel;

    public SyntaxNode Syntax => Channel.Report.Site.Syntax;

    /// <summary>The factory's name with its qualifier, if it has one.</summary>
    public ExpressionSyntax Factory => (Syntax as InvocationExpressionSyntax)?.Expression ?? (ExpressionSyntax)Syntax;

    /// <summary>The narrowest shape that is proved in all the builds.</summary>
    public Shape Proved => Builds.Select(build => build.Channel.Report.Shape).Aggregate(Promises.Join);

    /// <summary>True when <c>#if</c> may matter, in which case there may be builds that are not loaded.</summary>
    public bool IsConditional => Builds.Any(build => build.Channel.ConditionalCode is not null);

    /// <summary>Null when the span holds no creation, or means something else in another build.</summary>
    public static async Task<Creation?> FindAsync(Document document, TextSpan span, CancellationToken cancellation)
    {
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var builds = new List<Build>();
        foreach (var id in document.GetLinkedDocumentIds().Insert(0, document.Id))
        {
            var model = await document.Project.Solution.GetDocument(id)!.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
            if (model is null || !model.SyntaxTree.GetText(cancellation).ContentEquals(text))
            {
                return null;
            }

            var options = document.Project.Solution.GetProject(id.ProjectId)!.AnalyzerOptions.AnalyzerConfigOptionsProvider;
            var analysis = s_analyses.GetValue(model.Compilation, compilation => new TopologyAnalysis(compilation, options));
            if (ChannelFacts.In(model, analysis, cancellation).FirstOrDefault(found => found.Report.Site.Syntax.Span == span) is { } channel)
            {
                builds.Add(new Build(model, channel));
            }
            else if (builds.Count == 0 || !IsTurnedOff(span, model.SyntaxTree.GetRoot(cancellation)))
            {
                return null;
            }
        }

        return builds.All(build => build.Channel.Report.Site.Family == builds[0].Channel.Report.Site.Family) ? new Creation(builds) : null;
    }

    private static bool IsTurnedOff(TextSpan span, SyntaxNode root) => root.FindTrivia(span.Start).Span.Contains(span);
}

internal sealed record Build(SemanticModel Model, ChannelFacts Channel);
