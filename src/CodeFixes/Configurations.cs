using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.CodeFixes;

/// <summary>
/// Stands in for the builds that are not loaded, such as Release beside Debug, by compiling the same source
/// with other preprocessor symbols. An <c>#if</c> need not mention a channel to break its promise: it can make
/// a member public, or give a semaphore a second permit. This costs an analysis for each, so only a fix does it.
/// </summary>
internal static class Configurations
{
    private const int MaxSymbols = 5;

    private static readonly ConditionalWeakTable<Compilation, ConcurrentDictionary<string, Compilation>> s_variants = new();

    /// <summary>
    /// The creation's file under every other setting of the symbols that the files around the channel test. Null if they are too many.
    /// </summary>
    public static IEnumerable<SemanticModel>? Near(Build build)
    {
        var symbols = FilesAround(build).SelectMany(SymbolsTestedIn).Distinct().OrderBy(symbol => symbol, StringComparer.Ordinal).ToList();
        return symbols.Count > MaxSymbols ? null : NonEmptySubsets(symbols).Select(flipped => Flip(build.Model, flipped));
    }

    private static IEnumerable<string[]> NonEmptySubsets(List<string> symbols) =>
        Enumerable.Range(1, (1 << symbols.Count) - 1).Select(bits => symbols.Where((_, index) => (bits & (1 << index)) != 0).ToArray());

    private static IEnumerable<SyntaxTree> FilesAround(Build build) => build.Channel.Report.Operations
        .SelectMany(operation => new[] { operation.Location, operation.Thread.Location })
        .Concat(NameIndex.Find("InternalsVisibleTo", build.Model.Compilation.SyntaxTrees).Disabled)
        .Select(place => place.SourceTree)
        .Concat(build.Channel.Settings.Options?.Constructions.Select(construction => construction.SyntaxTree) ?? [])
        .Append(build.Model.SyntaxTree)
        .OfType<SyntaxTree>()
        .Distinct();

    private static IEnumerable<string> SymbolsTestedIn(SyntaxTree tree) => tree.GetCompilationUnitRoot()
        .DescendantTrivia(node => node.ContainsDirectives)
        .Select(trivia => trivia.GetStructure())
        .OfType<ConditionalDirectiveTriviaSyntax>()
        .SelectMany(directive => directive.Condition.DescendantNodesAndSelf().OfType<IdentifierNameSyntax>())
        .Select(name => name.Identifier.ValueText);

    private static SemanticModel Flip(SemanticModel file, string[] symbols)
    {
        var trees = file.Compilation.SyntaxTrees.ToList();
        var variant = s_variants.GetOrCreateValue(file.Compilation).GetOrAdd(
            string.Join(" ", symbols),
            _ => file.Compilation.RemoveAllSyntaxTrees().AddSyntaxTrees(trees.Select(tree => Flip(tree, symbols))));
        return variant.GetSemanticModel(variant.SyntaxTrees.ElementAt(trees.IndexOf(file.SyntaxTree)));
    }

    private static SyntaxTree Flip(SyntaxTree tree, string[] symbols)
    {
        if (!SymbolsTestedIn(tree).Intersect(symbols).Any())
        {
            return tree;
        }

        var options = (CSharpParseOptions)tree.Options;
        var defined = new HashSet<string>(options.PreprocessorSymbolNames);
        defined.SymmetricExceptWith(symbols);
        return CSharpSyntaxTree.ParseText(tree.GetText(), options.WithPreprocessorSymbols(defined), tree.FilePath);
    }
}
