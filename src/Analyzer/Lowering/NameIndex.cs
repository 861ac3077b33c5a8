using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp;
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
    private readonly Lazy<SyntaxNode?[]> _bareNews =
        new(() => [.. compilation.SyntaxTrees.SelectMany(tree => WordsOf(tree).BareNews.Select(position => tree.GetRoot().FindToken(position).Parent))]);

    private readonly Lazy<Words[]> _files = new(() => [.. compilation.SyntaxTrees.Select(WordsOf)]);

    /// <summary>Every mention of the name in the compilation.</summary>
    public Mentions Find(string name) => _mentions.GetOrAdd(name, _ => Find(name, _files.Value));

    public bool Has(string name) => Find(name).Tokens.Count > 0;

    /// <summary>The using directives that mention the name.</summary>
    public List<UsingDirectiveSyntax> UsingsOf(string name) =>
        _usings.GetOrAdd(name, _ => [.. Find(name).Tokens.Select(token => token.Parent?.FirstAncestorOrSelf<UsingDirectiveSyntax>())
            .OfType<UsingDirectiveSyntax>()]);

    /// <summary>Every <c>new(…)</c>, which does not name its type.</summary>
    public IEnumerable<ImplicitObjectCreationExpressionSyntax> TargetTypedCreations => _bareNews.Value.OfType<ImplicitObjectCreationExpressionSyntax>();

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

    private sealed class Words
    {
        private static readonly uint s_new = HashOf("new");

        private readonly SyntaxTree _tree;
        private readonly ulong[] _filter;

        // An identifier can be spelled with escapes or invisible characters, which only the lexer sees through.
        private readonly bool _oddSpelling;

        public Words(SyntaxTree tree)
        {
            _tree = tree;
            var text = tree.GetText().ToString();
            _filter = new ulong[(text.Length / 128) + 1];
            var hash = 0u;
            for (var i = 0; i < text.Length; i++)
            {
                var c = text[i];
                if (IsWordCharacter(c))
                {
                    hash = Mix(hash, c);
                    _oddSpelling |= c > 127 && char.GetUnicodeCategory(c) == UnicodeCategory.Format;
                    continue;
                }

                if (hash == s_new && !(c == ' ' && i + 1 < text.Length && IsWordCharacter(text[i + 1])))
                {
                    BareNews.Add(i - 1);
                }

                Add(hash);
                hash = 0;
                _oddSpelling |= c == '\\' && i + 1 < text.Length && text[i + 1] is 'u' or 'U'
                    && tree.GetRoot().FindToken(i, findInsideTrivia: true).IsKind(SyntaxKind.IdentifierToken);
            }

            Add(hash);
        }

        /// <summary>Where the word "new" is not plainly followed by a name.</summary>
        public List<int> BareNews { get; } = [];

        public static uint HashOf(string word) => word.Aggregate(0u, Mix);

        public void Find(string name, uint hash, Mentions mentions)
        {
            if (_oddSpelling)
            {
                mentions.Tokens.AddRange(OddlySpelled(name));
            }

            if (name.Length == 0 || !Contains(hash))
            {
                return;
            }

            var text = _tree.GetText().ToString();
            for (var at = text.IndexOf(name, StringComparison.Ordinal); at >= 0; at = text.IndexOf(name, at + name.Length, StringComparison.Ordinal))
            {
                var end = at + name.Length;
                if ((at == 0 || !IsWordCharacter(text[at - 1])) && (end == text.Length || !IsWordCharacter(text[end])))
                {
                    Classify(at, name, mentions);
                }
            }
        }

        private IEnumerable<SyntaxToken> OddlySpelled(string name) =>
            _tree.GetRoot().DescendantTokens(descendIntoTrivia: true).Where(token => IsNamed(token, name) && token.Text != name && token.Text != "@" + name);

        private void Classify(int position, string name, Mentions mentions)
        {
            var root = _tree.GetRoot();
            var token = root.FindToken(position);
            if (!token.Span.Contains(position))
            {
                var trivia = root.FindTrivia(position);
                if (trivia.IsKind(SyntaxKind.DisabledTextTrivia))
                {
                    mentions.Disabled.Add(Location.Create(_tree, new(position, name.Length)));
                }

                token = trivia.IsKind(SyntaxKind.SkippedTokensTrivia) ? root.FindToken(position, findInsideTrivia: true) : default;
            }

            if (IsNamed(token, name))
            {
                mentions.Tokens.Add(token);
                if (token.Parent is SkippedTokensTriviaSyntax)
                {
                    mentions.Skipped.Add(token.GetLocation());
                }
            }
        }

        private static bool IsNamed(SyntaxToken token, string name) =>
            (token.IsKind(SyntaxKind.IdentifierToken) || token.IsKeyword()) && token.ValueText == name;

        private static bool IsWordCharacter(char c) => c < 128
            ? (uint)((c | 0x20) - 'a') < 26 || (uint)(c - '0') < 10 || c == '_'
            : c != '\uFEFF' && SyntaxFacts.IsIdentifierPartCharacter(c);

        private static uint Mix(uint hash, char c) => (hash + c) * 16777619;

        private void Add(uint hash)
        {
            if (hash != 0)
            {
                _filter[(hash >> 6) % (uint)_filter.Length] |= 1UL << (int)hash;
            }
        }

        private bool Contains(uint hash) => hash == 0 || (_filter[(hash >> 6) % (uint)_filter.Length] & (1UL << (int)hash)) != 0;
    }
}

/// <param name="Tokens">The name as a token, also where the parser skipped it.</param>
/// <param name="Disabled">The name in text that <c>#if</c> turns off.</param>
/// <param name="Skipped">Where the parser skipped it.</param>
internal sealed record Mentions(List<SyntaxToken> Tokens, List<Location> Disabled, List<Location> Skipped);
