using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.Analyzer.Index;

/// <summary>
/// Finds the identifiers with a given name without binding or walking any tree. Each tree's text is
/// scanned once into the set of its words, which outlives the compilation, so an edit rescans one file.
/// </summary>
internal sealed class NameIndex(SourceProgram program)
{
    /// <summary>After this many searches through all the files, it pays to list the files of each word.</summary>
    private const int SearchesBeforeIndex = 64;

    private static readonly ConditionalWeakTable<SyntaxTree, FileWords> s_words = new();
    private readonly ConcurrentDictionary<string, Mentions> _mentions = new();
    private readonly ConcurrentDictionary<string, List<UsingDirectiveSyntax>> _usings = new();
    private readonly Lazy<SyntaxNode?[]> _bareNews = new(() => [.. program.SyntaxTrees.SelectMany(tree => WordsOf(tree).BareNews)]);

    private readonly Lazy<FileWords[]> _files = new(() => [.. program.SyntaxTrees.Select(WordsOf)]);
    private ILookup<uint, int>? _filesByWord;

    /// <summary>Every mention of the name in the program.</summary>
    public Mentions Find(string name) => _mentions.GetOrAdd(name, _ => Find(name, FilesFor(name)));

    public bool Has(string name) => Find(name).Tokens.Count > 0;

    public bool DeclaresFunction(string name) =>
        Find(name).Tokens.Exists(token => token.Parent is MethodDeclarationSyntax or LocalFunctionStatementSyntax);

    /// <summary>The using directives that mention the name.</summary>
    public List<UsingDirectiveSyntax> UsingsOf(string name) =>
        _usings.GetOrAdd(name, _ => [.. Find(name).Tokens.Select(token => token.Parent?.FirstAncestorOrSelf<UsingDirectiveSyntax>())
            .OfType<UsingDirectiveSyntax>()]);

    /// <summary>Every <c>new(…)</c>, which does not name its type.</summary>
    public IEnumerable<ImplicitObjectCreationExpressionSyntax> TargetTypedCreations =>
        _bareNews.Value.OfType<ImplicitObjectCreationExpressionSyntax>();

    /// <summary>Whether some generic code can construct a type that is only inferred.</summary>
    public bool HasConstructorConstraint => _bareNews.Value.OfType<ConstructorConstraintSyntax>().Any();

    /// <summary>False if the file surely does not mention the name.</summary>
    public static bool MayMention(SyntaxTree tree, string name) => WordsOf(tree).MayHave(FileWords.HashOf(name));

    public static Mentions Find(string name, IEnumerable<SyntaxTree> trees) => Find(name, trees.Select(WordsOf));

    private static Mentions Find(string name, IEnumerable<FileWords> files)
    {
        var (mentions, hash) = (new Mentions([], [], []), FileWords.HashOf(name));
        foreach (var file in files)
        {
            file.Find(name, hash, mentions);
        }

        return mentions;
    }

    private IEnumerable<FileWords> FilesFor(string name)
    {
        var files = _files.Value;
        if (_mentions.Count < SearchesBeforeIndex)
        {
            return files;
        }

        // No word has the hash 0, so that stands for the files that may have any.
        _filesByWord ??= files
            .SelectMany((file, index) => (file.HasOddSpelling ? [0] : file.Hashes.Where(hash => hash != 0)).Select(hash => (hash, index)))
            .ToLookup(entry => entry.hash, entry => entry.index);
        return _filesByWord[FileWords.HashOf(name)].Union(_filesByWord[0]).OrderBy(index => index).Select(index => files[index]);
    }

    private static FileWords WordsOf(SyntaxTree tree) => s_words.GetValue(tree, static tree => new FileWords(tree));
}

/// <param name="Tokens">The name as a token, also where the parser skipped it.</param>
/// <param name="Disabled">The name in text that <c>#if</c> turns off.</param>
/// <param name="Skipped">Where the parser skipped it.</param>
internal sealed record Mentions(List<SyntaxToken> Tokens, List<Location> Disabled, List<Location> Skipped)
{
    public IEnumerable<SimpleNameSyntax> Names => Tokens.Select(token => token.Parent).OfType<SimpleNameSyntax>();
}
