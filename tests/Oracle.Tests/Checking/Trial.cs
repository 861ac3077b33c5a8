using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer;
using Topology.Analyzer.Reports;
using Topology.Oracle.Calculus;
using Topology.Oracle.Generation;
using Topology.Oracle.Printing;

namespace Topology.Oracle.Checking;

/// <summary>The analysis under test.</summary>
internal delegate IReadOnlyList<ChannelReport> Analysis(Compilation compilation);

/// <summary>One program in one spelling, run by the semantics and judged by the analysis.</summary>
internal sealed class Trial(Specimen specimen, Spelling spelling)
{
    private const int Runs = 48;
    private const int RunsBeforeBlamingMany = 600;
    private const int DeepestNesting = 5;
    private const int SeedsApart = 1_000_000;
    private const int MostDraws = 1_000;

    public static readonly Analysis Analyzer = compilation =>
    {
        // An analysis that does not end must be reported with its seed, as a crash is.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        return new TopologyAnalysis(compilation).Analyze(patience.Token);
    };

    public Specimen Specimen => specimen;

    public Spelling Spelling => spelling;

    public Printed Printed => field ??= Printer.Print(specimen, spelling);

    public Compilation Compilation => field ??= Compiler.Compile(Printed.Text, specimen.IsLibrary);

    /// <summary>How deeply its lambdas nest. The compiler takes time exponential in this to bind them.</summary>
    private int Nesting => Compilation.SyntaxTrees.Single().GetRoot().DescendantNodes().OfType<LambdaExpressionSyntax>()
        .Select(lambda => lambda.AncestorsAndSelf().OfType<LambdaExpressionSyntax>().Count()).DefaultIfEmpty().Max();

    public static Trial Of(int seed) => new(new Specimens()[seed], new Spelling(seed));

    /// <summary>The trial of the seed, or that of a seed far off if its lambdas nest too deeply.</summary>
    public static Trial Drawn(int seed) =>
        Enumerable.Range(0, MostDraws).Select(draw => Of(seed + (draw * SeedsApart))).First(trial => trial.Nesting <= DeepestNesting);

    public List<Judgement> Judge(Analysis analysis)
    {
        IReadOnlyList<ChannelReport> reports;
        var compilation = Compilation;
        try
        {
            reports = analysis(compilation);
        }
        catch (Exception exception)
        {
            var frame = exception.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("Topology.", StringComparison.Ordinal));
            var reason = $"{exception.GetType().Name} {frame?.Trim()}";
            return [new Judgement(Outcome.Crash, 0, Side.Senders, Verdict.Unknown, Observation.Nothing, reason)];
        }

        var judgements = Judge(reports, new Behaviour(specimen, Runs));
        return judgements.Exists(judgement => judgement.Outcome == Outcome.FalseMany)
            ? Judge(reports, new Behaviour(specimen, RunsBeforeBlamingMany))
            : judgements;
    }

    private static bool IsAbout(ChannelReport report, Let site) =>
        report.Site.Syntax.GetTrailingTrivia().Any(trivia => trivia.ToString() == Printer.SiteMark(site));

    private List<Judgement> Judge(IReadOnlyList<ChannelReport> reports, Behaviour behaviour) =>
    [
        .. from site in specimen.Whole.Lets
           where site.Form == Form.Create
           let report = reports.FirstOrDefault(report => IsAbout(report, site))
           from side in Enum.GetValues<Side>()
           select Judgement.Of(site.Name.Id, side, side == Side.Senders ? report?.Senders : report?.Receivers, behaviour),
    ];
}
