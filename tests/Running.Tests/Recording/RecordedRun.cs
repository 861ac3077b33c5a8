using System.Reflection;
using System.Runtime.Loader;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Tests;

namespace Topology.Running.Tests.Recording;

/// <summary>
/// Runs a program against the real host, container, server and serialiser, with each built-in channel wrapped to record its use.
/// </summary>
internal sealed class RecordedRun
{
    private static readonly TimeSpan s_patience = TimeSpan.FromSeconds(60);

    private readonly Recorder _recorder;

    private RecordedRun(Recorder recorder) => _recorder = recorder;

    /// <summary>What the program threw, if anything. What it did until then still counts.</summary>
    public Exception? Error { get; private set; }

    public static MetadataReference Harness { get; } = MetadataReference.CreateFromFile(typeof(Recorder).Assembly.Location);

    /// <param name="projects">Each after those that it references, and the executable last.</param>
    /// <param name="times">How many times the entry point runs, all at once, as under several test hosts.</param>
    public static async Task<RecordedRun> OfAsync(IReadOnlyList<Compilation> projects, bool holdsOperations = false, int times = 1)
    {
        var run = new RecordedRun(new Recorder(holdsOperations));
        var context = new Context();
        var entryPoint = projects.Select(project => context.Add(run.Emit(project))).ToList()[^1].EntryPoint!;
        object[] arguments = entryPoint.GetParameters().Length == 0 ? [] : [Array.Empty<string>()];
        try
        {
            await Task.WhenAll(Enumerable.Range(0, times).Select(_ =>
                Task.Factory.StartNew(() => entryPoint.Invoke(null, arguments), TaskCreationOptions.LongRunning))).WaitAsync(s_patience);
        }
        catch (TargetInvocationException thrown)
        {
            run.Error = thrown.InnerException;
        }

        context.Unload();
        return run;
    }

    public (Verdict Senders, Verdict Receivers) Observed(ChannelReport channel) => _recorder.Observed(SiteOf(channel.Site.Syntax));

    /// <summary>The verdicts that claim more than the run allows.</summary>
    public IEnumerable<string> Refutations(IEnumerable<ChannelReport> channels) =>
        from channel in channels
        let observed = Observed(channel)
        from side in new[]
        {
            ("senders", channel.Senders.Verdict, observed.Senders),
            ("receivers", channel.Receivers.Verdict, observed.Receivers),
        }
        where side.Verdict.IsProved() && side.Verdict < side.Item3
        select $"line {channel.Site.Location.Line()}: {side.Item1} are proved {side.Verdict.Label()}, and were {side.Item3.Label()}";

    private static string SiteOf(SyntaxNode creation) => $"{creation.SyntaxTree.FilePath}:{creation.SpanStart}";

    private static bool IsCreation(InvocationExpressionSyntax call) => call.Expression is MemberAccessExpressionSyntax
    {
        Expression: IdentifierNameSyntax { Identifier.Text: "Channel" }, Name.Identifier.Text: "CreateBounded" or "CreateUnbounded",
    };

    private MemoryStream Emit(Compilation project)
    {
        foreach (var tree in project.SyntaxTrees)
        {
            var root = tree.GetRoot();
            var wrapped = root.ReplaceNodes(
                root.DescendantNodes().OfType<InvocationExpressionSyntax>().Where(IsCreation),
                (original, call) => SyntaxFactory.ParseExpression(
                    $"global::{typeof(Recorder).FullName}.Wrap({_recorder.Id}, \"{SiteOf(original)}\", {call})", options: tree.Options));
            project = wrapped == root ? project : project.ReplaceSyntaxTree(tree, tree.WithRootAndOptions(wrapped, tree.Options));
        }

        var image = new MemoryStream();
        var result = (project.References.Contains(Harness) ? project : project.AddReferences(Harness)).Emit(image);
        Assert.True(result.Success, string.Join("\n", result.Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)));
        image.Position = 0;
        return image;
    }

    private sealed class Context() : AssemblyLoadContext(isCollectible: true)
    {
        public Assembly Add(Stream image) => LoadFromStream(image);

        protected override Assembly? Load(AssemblyName name) => Assemblies.FirstOrDefault(loaded => loaded.GetName().Name == name.Name);
    }
}
