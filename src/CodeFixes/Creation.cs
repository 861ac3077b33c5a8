using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;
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
    public ChannelFacts Channel => Builds[0].Channel;

    public SyntaxNode Syntax => Channel.Report.Site.Syntax;

    /// <summary>The factory's name with its qualifier, if it has one.</summary>
    public ExpressionSyntax Factory => (Syntax as InvocationExpressionSyntax)?.Expression ?? (ExpressionSyntax)Syntax;

    /// <summary>The narrowest shape that is proved in all the builds.</summary>
    public Shape Proved => Builds.Select(build => build.Channel.Report.Shape).Aggregate(Promises.Join);

    /// <summary>The call in the loaded builds. Null when the span holds no creation, or means something else in one of them.</summary>
    public static async Task<Creation?> FindAsync(Document document, TextSpan span, CancellationToken cancellation)
    {
        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        var files = new List<(SemanticModel, AnalyzerConfigOptionsProvider)>();
        foreach (var id in document.GetLinkedDocumentIds().Insert(0, document.Id))
        {
            var copy = document.Project.Solution.GetDocument(id)!;
            var model = await copy.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
            if (model is null || !model.SyntaxTree.GetText(cancellation).ContentEquals(text))
            {
                return null;
            }

            files.Add((model, copy.Project.AnalyzerOptions.AnalyzerConfigOptionsProvider));
        }

        return new Creation([]).With(files, span, cancellation);
    }

    /// <summary>
    /// The call in the builds that are not loaded as well, as a new promise needs it. Null where code that
    /// is turned off may use the channel, or there are too many such builds to try.
    /// </summary>
    public Creation? InEveryConfiguration(CancellationToken cancellation) =>
        Builds.All(build => build.Channel.ConditionalCode is null) && Configurations.Near(Builds[0]) is { } others
            ? With(others.Select(model => (model, Builds[0].Options)), Syntax.Span, cancellation)
            : null;

    private Creation? With(IEnumerable<(SemanticModel, AnalyzerConfigOptionsProvider)> files, TextSpan span, CancellationToken cancellation)
    {
        var builds = Builds.ToList();
        foreach (var (model, options) in files)
        {
            if (Build.Find(model, options, span, cancellation) is { } build)
            {
                builds.Add(build);
            }
            else if (builds.Count == 0 || !IsTurnedOff(span, model.SyntaxTree.GetRoot(cancellation)))
            {
                return null;
            }
        }

        return builds.All(build => build.Channel.IsChan == builds[0].Channel.IsChan) ? new Creation(builds) : null;
    }

    private static bool IsTurnedOff(TextSpan span, SyntaxNode root) => root.FindTrivia(span.Start).Span.Contains(span);
}
