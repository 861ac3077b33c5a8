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
    public static Task FixAsync(string before, string after, Target? target = null)
    {
        var test = new Test(target ?? Target.Net10, before) { TestBehaviors = TestBehaviors.SkipGeneratedCodeCheck | TestBehaviors.SkipSuppressionCheck };
        test.TestState.Sources.Add(before);
        test.TestState.Sources.Add(Target.ImplicitUsings);
        test.FixedState.Sources.Add(after);
        test.FixedState.Sources.Add(Target.ImplicitUsings);
        test.FixedState.MarkupHandling = MarkupMode.Allow;
        return test.RunAsync();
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
            DisabledDiagnostics.AddRange(new TopologyAnalyzer().SupportedDiagnostics.Select(rule => rule.Id).Where(id => id.StartsWith("TOPO1", StringComparison.Ordinal)));
            ReferenceAssemblies = new ReferenceAssemblies("net");
            TestState.AdditionalReferences.AddRange(target.References);
        }

        protected override CompilationOptions CreateCompilationOptions() =>
            ((CSharpCompilationOptions)base.CreateCompilationOptions()).WithNullableContextOptions(NullableContextOptions.Enable);

        protected override ParseOptions CreateParseOptions() => _target.ParseOptions;
    }
}
