using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Finds the identifiers with a given name without binding or walking any tree. Each tree's text is
/// scanned once into a filter of its words, which outlives the compilation, so an edit rescans one file.
/// </summary>
internal sealed class NameIndex(Compilation compilation)
{
    private static readonly ConditionalWeakTable<SyntaxTree, Words> s_words = new();
    private readonly ConcurrentDictionary<string, Mentions> _mentions = new();
    private readonly ConcurrentDictionary<string, List<UsingDirectiveSyntax>> _usings = new();
    private readonly Lazy<SyntaxNode?[]> _bareNews = new(() => [.. compilation.SyntaxTrees.SelectMany(tree => WordsOf(tree).BareNews)]);

    private readonly Lazy<Words[]> _files = new(() => [.. compilation.SyntaxTrees.Select(WordsOf)]);

    /// <summary>Every mention of the name in the compilation.</summary>
    public Mentions Find(string name) => _mentions.GetOrAdd(name, _ => Find(name, _files.Value));

    public bool Has(string name) => Find(name).Tokens.Count > 0;

    /// <summary>The using directives that mention the name.</summary>
    public List<UsingDirectiveSyntax> UsingsOf(string name) =>
        _usings.GetOrAdd(name, _ => [.. Find(name).Tokens.Select(token => token.Parent?.FirstAncestorOrSelf<UsingDirectiveSyntax>())
            .OfType<UsingDirectiveSyntax>()]);

    /// <summary>Every <c>new(…)</c>, which does not name its type.</summary>
    public IEnumerable<ImplicitObjectCreationExpressionSyntax> TargetTypedCreations =>
        _bareNews.Value.OfType<ImplicitObjectCreationExpressionSyntax>();

    /// <summary>Whether some generic code can construct a type that is only inferred.</summary>
    public bool HasConstructorConstraint => _bareNews.Value.OfType<ConstructorConstraintSyntax>().Any();

    public static Mentions Find(string name, IEnumerable<SyntaxTree> trees) => Find(name, [.. trees.Select(WordsOf)]);

    private static Mentions Find(string name, Words[] files)
    {
        var (mentions, hash) = (new Mentions([], [], []), Words.HashOf(name));
        foreach (var file in files)
        {
            file.Find(name, hash, mentions);
        }

        return mentions;
    }

    private static Words WordsOf(SyntaxTree tree) => s_words.GetValue(tree, static tree => new Words(tree));
}

/// <param name="Tokens">The name as a token, also where the parser skipped it.</param>
/// <param name="Disabled">The name in text that <c>#if</c> turns off.</param>
/// <param name="Skipped">Where the parser skipped it.</param>
internal sealed record Mentions(List<SyntaxToken> Tokens, List<Location> Disabled, List<Location> Skipped)
{
    public IEnumerable<SimpleNameSyntax> Names => Tokens.Select(token => token.Parent).OfType<SimpleNameSyntax>();
}
