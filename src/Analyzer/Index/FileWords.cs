using System.Globalization;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Topology.Analyzer.Index;

/// <summary>The hashes of the words in one file. Only if it has that of a name is the text searched for it.</summary>
internal sealed class FileWords
{
    private static readonly uint s_new = HashOf("new");

    [ThreadStatic]
    private static HashSet<uint>? s_scratch;

    private readonly SyntaxTree _tree;

    /// <summary>Sorted.</summary>
    private readonly uint[] _hashes;
    private readonly List<int> _bareNews = [];

    public FileWords(SyntaxTree tree)
    {
        _tree = tree;
        var text = tree.GetText().ToString();
        var (hashes, hash) = (s_scratch ??= [], 0u);
        hashes.Clear();
        for (var i = 0; i < text.Length; i++)
        {
            var c = text[i];
            if (IsWordCharacter(c))
            {
                hash = Mix(hash, c);
                HasOddSpelling |= c > 127 && char.GetUnicodeCategory(c) == UnicodeCategory.Format;
                continue;
            }

            if (hash == s_new && !(c == ' ' && i + 1 < text.Length && IsWordCharacter(text[i + 1])))
            {
                _bareNews.Add(i - 1);
            }

            if (hash != 0)
            {
                hashes.Add(hash);
                hash = 0;
            }

            HasOddSpelling |= c == '\\' && i + 1 < text.Length && text[i + 1] is 'u' or 'U'
                && tree.GetRoot().FindToken(i, findInsideTrivia: true).IsKind(SyntaxKind.IdentifierToken);
        }

        hashes.Add(hash);
        _hashes = [.. hashes];
        Array.Sort(_hashes);
    }

    public IEnumerable<uint> Hashes => _hashes;

    /// <summary>An identifier can be spelled with escapes or invisible characters, which only the lexer sees through.</summary>
    public bool HasOddSpelling { get; }

    /// <summary>The nodes in which the word "new" is not plainly followed by a name.</summary>
    public IEnumerable<SyntaxNode?> BareNews => _bareNews.Select(position => _tree.GetRoot().FindToken(position).Parent);

    public static uint HashOf(string word)
    {
        var hash = 0u;
        foreach (var c in word)
        {
            hash = Mix(hash, c);
        }

        return hash;
    }

    public bool MayHave(uint hash) => HasOddSpelling || Array.BinarySearch(_hashes, hash) >= 0;

    public void Find(string name, uint hash, Mentions mentions)
    {
        if (HasOddSpelling)
        {
            mentions.Tokens.AddRange(OddlySpelled(name));
        }

        if (name.Length == 0 || !MayHave(hash))
        {
            return;
        }

        var text = _tree.GetText().ToString();
        int Next(int from) => text.IndexOf(name, from, StringComparison.Ordinal);
        for (var at = Next(0); at >= 0; at = Next(at + name.Length))
        {
            var end = at + name.Length;
            if ((at == 0 || !IsWordCharacter(text[at - 1])) && (end == text.Length || !IsWordCharacter(text[end])))
            {
                Classify(at, name, mentions);
            }
        }
    }

    private IEnumerable<SyntaxToken> OddlySpelled(string name) =>
        _tree.GetRoot().DescendantTokens(descendIntoTrivia: true)
            .Where(token => IsNamed(token, name) && token.Text != name && token.Text != "@" + name);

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

    // The top bit keeps the hash of a word from being that of none.
    private static uint Mix(uint hash, char c) => ((hash + c) * 16777619) | 0x80000000;
}
