using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using Topology.Analyzer.Index;

namespace Topology.Cli.Loading;

/// <summary>A Razor or XAML file on disk, handed to the analysis as a build hands over its additional files.</summary>
internal sealed class MarkupFile(string path) : AdditionalText
{
    private readonly Lazy<SourceText> _text = new(() => SourceEncoding.Read(path));

    public override string Path => path;

    public static IEnumerable<AdditionalText> Among(IEnumerable<string> files) =>
        files.Where(MarkupFiles.IsMarkup).Select(file => new MarkupFile(file));

    public override SourceText GetText(CancellationToken cancellationToken = default) => _text.Value;
}
