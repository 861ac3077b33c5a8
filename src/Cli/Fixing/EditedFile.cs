using System.Text;
using Microsoft.CodeAnalysis.Text;
using Topology.Cli.Loading;

namespace Topology.Cli.Fixing;

/// <summary>A file on disk with the edits made so far. Every byte outside the edits is kept, and so is the encoding.</summary>
internal sealed class EditedFile
{
    private readonly Encoding _encoding;
    private readonly byte[] _byteOrderMark;

    /// <param name="analysed">The text that the edits are planned against.</param>
    /// <exception cref="InputException">The file cannot be edited safely.</exception>
    public EditedFile(string path, SourceText analysed)
    {
        (Path, OldBytes) = (path, File.ReadAllBytes(path));
        OldText = Text = SourceEncoding.Decode(OldBytes, path);
        _encoding = Text.Encoding!;
        _byteOrderMark = OldBytes.AsSpan().StartsWith(_encoding.Preamble) ? _encoding.GetPreamble() : [];
        if (!NewBytes.AsSpan().SequenceEqual(OldBytes))
        {
            throw new InputException($"it has bytes that are not valid {_encoding.WebName}, which saving would change");
        }

        // MSBuild may have guessed another single-byte code page than we do, which moves no position.
        if (Text.Length != analysed.Length || Enumerable.Range(0, Text.Length).Any(i => Text[i] != analysed[i] && char.IsAscii(Text[i])))
        {
            throw new InputException("it is no longer the text that was analysed");
        }
    }

    public string Path { get; }

    public byte[] OldBytes { get; }

    public SourceText OldText { get; }

    public SourceText Text { get; private set; }

    public bool HasByteOrderMark => _byteOrderMark.Length > 0;

    public byte[] NewBytes => [.. _byteOrderMark, .. _encoding.GetBytes(Text.ToString())];

    public void Apply(IEnumerable<TextChange> changes)
    {
        Text = Text.WithChanges(changes.OrderBy(change => change.Span.Start).ThenBy(change => change.Span.End));
        if (_encoding.GetString(_encoding.GetBytes(Text.ToString())) != Text.ToString())
        {
            throw new InputException($"a fix needs a character that its encoding, {_encoding.WebName}, does not have");
        }
    }
}
