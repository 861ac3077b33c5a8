using System.Xml;
using System.Xml.Linq;

namespace Topology.Cli.Loading;

/// <summary>
/// The global usings that the SDK would write for plain source. Project files are read as XML and never
/// evaluated: without their <c>Using</c> items a channel factory may not resolve, and its channel is missed.
/// </summary>
internal static class ImplicitUsings
{
    public const string FileName = "ImplicitUsings.g.cs";

    private static readonly string[] s_base =
    [
        "System", "System.Collections.Generic", "System.IO", "System.Linq", "System.Net.Http", "System.Threading", "System.Threading.Tasks",
    ];

    private static readonly string[] s_web =
    [
        "System.Net.Http.Json", "Microsoft.AspNetCore.Builder", "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Http",
        "Microsoft.AspNetCore.Routing", "Microsoft.Extensions.Configuration", "Microsoft.Extensions.DependencyInjection",
        "Microsoft.Extensions.Hosting", "Microsoft.Extensions.Logging",
    ];

    /// <param name="projectFiles">The projects that the source belongs to, if any are known.</param>
    public static string Source(IReadOnlyList<string> projectFiles)
    {
        var projects = projectFiles.Select(Read).OfType<XElement>().ToList();
        var imports = projectFiles.SelectMany(Paths.Above).Distinct()
            .Select(folder => Path.Combine(folder, "Directory.Build.props"))
            .Where(File.Exists).Select(Read).OfType<XElement>();

        // The web usings make common names such as IHost and Endpoint ambiguous in code that was written without them.
        var web = projects.Count == 0 || projects.Exists(UsesWebSdk) ? s_web : [];
        var declared = projects.Concat(imports).SelectMany(project => project.Descendants()).SelectMany(Declared);
        return string.Concat(s_base.Concat(web).Concat(declared).Distinct().Select(name => $"global using {name};\n"));
    }

    private static bool UsesWebSdk(XElement project) =>
        (string?)project.Attribute("Sdk") is { } sdk
        && (sdk.Contains("Sdk.Web", StringComparison.Ordinal) || sdk.Contains("Sdk.Worker", StringComparison.Ordinal));

    private static IEnumerable<string> Declared(XElement item)
    {
        if (item.Name.LocalName != "Using" || (string?)item.Attribute("Include") is not { } names)
        {
            return [];
        }

        var prefix = (string?)item.Attribute("Alias") is { } alias ? $"{alias} = "
            : "true".Equals((string?)item.Attribute("Static"), StringComparison.OrdinalIgnoreCase) ? "static "
            : "";
        return names.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(name => prefix + name)
            .Where(name => name.All(c => char.IsLetterOrDigit(c) || "._ =<>,".Contains(c)));
    }

    private static XElement? Read(string file)
    {
        try
        {
            return XElement.Parse(SourceEncoding.Read(file).ToString());
        }
        catch (Exception e) when (e is XmlException or InputException)
        {
            // Plain source is the way out when a project file is broken.
            return null;
        }
    }
}
