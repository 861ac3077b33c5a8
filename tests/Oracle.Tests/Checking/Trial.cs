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

    public static Trial Of(int seed) => new(new Specimens()[seed], new Spelling(seed));

    /// <summary>How deeply its lambdas nest. The compiler takes time exponential in this to bind them.</summary>
    public int Nesting => Compilation.SyntaxTrees.Single().GetRoot().DescendantNodes().OfType<LambdaExpressionSyntax>()
        .Select(lambda => lambda.AncestorsAndSelf().OfType<LambdaExpressionSyntax>().Count()).DefaultIfEmpty().Max();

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
            var place = exception.StackTrace?.Split('\n').FirstOrDefault(line => line.Contains("Topology.", StringComparison.Ordinal))?.Trim();
            return [new Judgement(Outcome.Crash, 0, Side.Senders, Verdict.Unknown, Observation.Nothing, $"{exception.GetType().Name} {place}")];
        }

        var judgements = Judge(reports, new Behaviour(specimen, Runs));
        return judgements.Exists(judgement => judgement.Outcome == Outcome.FalseMany)
            ? Judge(reports, new Behaviour(specimen, RunsBeforeBlamingMany))
            : judgements;
    }

    private List<Judgement> Judge(IReadOnlyList<ChannelReport> reports, Behaviour behaviour) =>
    [
        .. from site in specimen.Whole.Lets
           where site.Form == Form.Create
           let report = reports.FirstOrDefault(report => report.Site.Syntax.GetTrailingTrivia().Any(trivia => trivia.ToString() == Printer.SiteMark(site)))
           from side in Enum.GetValues<Side>()
           select Judgement.Of(site.Name.Id, side, side == Side.Senders ? report?.Senders : report?.Receivers, behaviour),
    ];
}
