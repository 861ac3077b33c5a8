using Topology.Cli.Findings;

namespace Topology.Cli.Formats.Html;

/// <summary>How one page refers to channels and files.</summary>
internal sealed class PageIndex
{
    private readonly Dictionary<ChannelFinding, string> _ids;
    private readonly ILookup<ChannelFinding?, DiagnosticFinding> _diagnostics;
    private readonly string? _root;
    private readonly Dictionary<string, string?> _partings;

    public PageIndex(Report report)
    {
        _ids = report.Channels.Index().ToDictionary(channel => channel.Item, channel => $"c{channel.Index + 1}");
        _diagnostics = report.Diagnostics.ToLookup(report.ChannelOf);

        // A page gets passed around, so it shows no more of a path than tells the files apart.
        var files = report.Channels.SelectMany(channel => channel.Operations.Select(operation => operation.Place).Prepend(channel.Place))
            .Select(place => place.File).Concat(report.Failures.Select(failure => failure.Path)).Where(Path.IsPathFullyQualified).Distinct().ToList();
        _root = Paths.Common(files.ConvertAll(file => Path.GetDirectoryName(file) ?? file));
        _partings = files.GroupBy(file => Path.GetFileName(file)).Where(same => same.Count() > 1).ToDictionary(same => same.Key, same => Paths.Common([.. same]));
    }

    public string Id(ChannelFinding channel) => _ids[channel];

    public IEnumerable<DiagnosticFinding> DiagnosticsOf(ChannelFinding channel) => _diagnostics[channel];

    public string File(string path) => (_root is null ? null : Paths.Under(_root, path)) ?? Path.GetFileName(path);

    /// <summary>The file's name; where several files have it, with the folder at which their paths part.</summary>
    public string Name(string path) =>
        (_partings.GetValueOrDefault(Path.GetFileName(path)) is { } parting ? Paths.Under(parting, path) : null)?.Split(Path.DirectorySeparatorChar) switch
        {
            [var folder, var name] => $"{folder}/{name}",
            [var folder, .., var name] => $"{folder}/…/{name}",
            _ => Path.GetFileName(path),
        };

    public string Brief(Place place) => place == Place.Nowhere ? "" : $"{Name(place.File)}:{place.Line}";

    public string Where(Place place) => place == Place.Nowhere ? "" : $"{File(place.File)}:{place.Line}";
}
