using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Testing;
using Microsoft.CodeAnalysis.Testing;
using Topology.Analyzer;

namespace Topology.CodeFixes.Tests.Support;

/// <summary>
/// Checks a fix with Roslyn's testing library: the marked diagnostics and no others, a result that compiles,
/// and the same text whether the fixes are applied one at a time or by Fix All in each scope.
/// </summary>
internal static class Verify<TFix>
    where TFix : CodeFixProvider, new()
{
    // To resolve even an empty set, the library waits for a lock file that every test run on the machine shares.
    // So the set is resolved once, and the wait has an end.
    private static readonly ReferenceAssemblies s_noAssemblies = new("net");
    private static readonly TimeSpan s_patience = TimeSpan.FromMinutes(2);

    public static async Task FixAsync(string before, string after, Target? target = null)
    {
        var test = new Test(target ?? Target.Net10, before)
        {
            TestState = { Sources = { before, Target.Prelude } },
            FixedState = { Sources = { after, Target.Prelude }, MarkupHandling = MarkupMode.Allow },
        };
        using var patience = new CancellationTokenSource(s_patience);
        await test.RunAsync(patience.Token);
    }

    public static Task NoFixAsync(string source, Target? target = null) => FixAsync(source, source, target);

    private sealed class Test : CSharpCodeFixTest<TopologyAnalyzer, TFix, DefaultVerifier>
    {
        private readonly Target _target;

        public Test(Target target, string markup)
        {
            _target = target;
            TestFileMarkupParser.GetPositionsAndSpans(markup, out var source, out _, out _);
            TestState.OutputKind = Target.KindOf(source);

            // A program that only shows a creation need not use its channel well.
            var ids = new TopologyAnalyzer().SupportedDiagnostics.Select(rule => rule.Id);
            DisabledDiagnostics.AddRange(ids.Where(id => id.StartsWith("TOPO1", StringComparison.Ordinal)));
            TestBehaviors = TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck;
            ReferenceAssemblies = s_noAssemblies;
            TestState.AdditionalReferences.AddRange(target.References);
        }

        protected override CompilationOptions CreateCompilationOptions() =>
            ((CSharpCompilationOptions)base.CreateCompilationOptions()).WithNullableContextOptions(NullableContextOptions.Enable);

        protected override ParseOptions CreateParseOptions() => _target.ParseOptions;
    }
}
