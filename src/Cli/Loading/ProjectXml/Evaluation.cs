using System.Xml;
using System.Xml.Linq;

namespace Topology.Cli.Loading.ProjectXml;

/// <summary>An element of an item group, whose condition is true or undecided.</summary>
/// <param name="IsCertain">False where its condition is undecided.</param>
internal sealed record Item(XElement Element, string File, bool IsCertain, Properties Properties)
{
    /// <summary>An attribute or child element, such as <c>Include</c> or <c>Alias</c>, expanded. Empty if there is none.</summary>
    public string this[string name] => Properties.Expand(
        Element.Attributes().FirstOrDefault(attribute => Evaluation.Is(attribute.Name, name))?.Value
            ?? Element.Elements().LastOrDefault(child => Evaluation.Is(child.Name, name))?.Value
            ?? "",
        File).Trim();

    public bool Is(string name, string value) => this[name].Equals(value, StringComparison.OrdinalIgnoreCase);

    public string[] List(string name) => Properties.Split(this[name]);
}

/// <summary>
/// Reads a project file in MSBuild's order, but as XML alone: first the properties, through <c>Directory.Build.props</c>, the
/// project, its imports and <c>Directory.Build.targets</c>, and then the items. No SDK, target, task or package is loaded.
/// </summary>
internal sealed class Evaluation
{
    private const string DefaultItems = """
        <ItemGroup Condition="'$(EnableDefaultItems)' != 'false' and '$(EnableDefaultCompileItems)' != 'false'">
          <Compile Include="**/*.cs" Exclude="$(DefaultItemExcludes)" />
        </ItemGroup>
        """;

    private readonly string _project;
    private readonly HashSet<string> _imported = [];
    private readonly List<(XElement Group, string File, bool? Applies)> _itemGroups = [];

    public Evaluation(string project, IReadOnlyDictionary<string, string> given)
    {
        _project = project;
        Properties = new Properties(given)
        {
            ["MSBuildProjectName"] = Path.GetFileNameWithoutExtension(project),
            ["MSBuildProjectFile"] = Path.GetFileName(project),
            ["MSBuildProjectExtension"] = Path.GetExtension(project),
            ["MSBuildProjectFullPath"] = project,
            ["MSBuildProjectDirectory"] = Folder,
            ["AssemblyName"] = Path.GetFileNameWithoutExtension(project),
            ["RootNamespace"] = Path.GetFileNameWithoutExtension(project),
            ["Configuration"] = "Debug",
            ["Platform"] = "AnyCPU",
            ["OS"] = Properties.Undecided,
            ["TargetFrameworkIdentifier"] = Properties.Undecided,
            ["TargetFrameworkVersion"] = Properties.Undecided,
        };

        _imported.Add(project);
        var root = Read(project) ?? new XElement("Project", new XAttribute("Sdk", "Microsoft.NET.Sdk"));
        Sdks = [.. SdksOf(root)];
        Import(Properties.FileAbove(Folder, "Directory.Build.props"), applies: true);
        if (Sdks.Count > 0)
        {
            _itemGroups.Add((XElement.Parse(DefaultItems), project, true));
        }

        if (UsesSdk("Microsoft.NET.Sdk.Web", "Microsoft.NET.Sdk.Worker", "Microsoft.NET.Sdk.BlazorWebAssembly"))
        {
            Properties["OutputType"] = "Exe";
        }

        Visit(root, project, applies: true);
        Import(Properties.FileAbove(Folder, "Directory.Build.targets"), applies: true);
    }

    public Properties Properties { get; }

    /// <summary>Without their versions. Empty for a project in the old style, which lists each of its files.</summary>
    public IReadOnlyList<string> Sdks { get; }

    /// <summary>The files that could not be read. The rest is evaluated without them.</summary>
    public List<Failure> Failures { get; } = [];

    public string Folder => Path.GetDirectoryName(_project)!;

    public static bool Is(XName name, string wanted) => name.LocalName.Equals(wanted, StringComparison.OrdinalIgnoreCase);

    public bool UsesSdk(params string[] names) => Sdks.Intersect(names, StringComparer.OrdinalIgnoreCase).Any();

    public IEnumerable<Item> Items(params string[] types) =>
        from source in _itemGroups
        from element in source.Group.Elements()
        where types.Any(type => Is(element.Name, type))
        let applies = source.Applies & Holds(source.Group, source.File) & Holds(element, source.File)
        where applies != false
        select new Item(element, source.File, applies == true, Properties);

    private static IEnumerable<string> SdksOf(XElement root) => root.Elements()
        .Select(child => (string?)child.Attribute(Is(child.Name, "Sdk") ? "Name" : "Sdk"))
        .Prepend((string?)root.Attribute("Sdk"))
        .SelectMany(list => Properties.Split(list ?? ""))
        .Select(sdk => sdk.Split('/')[0].Trim());

    private void Visit(XElement parent, string file, bool? applies)
    {
        foreach (var element in applies == false ? [] : parent.Elements())
        {
            switch (element.Name.LocalName)
            {
                case "PropertyGroup":
                    Set(element, file, applies & Holds(element, file));
                    break;
                case "ItemGroup":
                    _itemGroups.Add((element, file, applies));
                    break;
                case "ImportGroup":
                    Visit(element, file, applies & Holds(element, file));
                    break;
                case "Import" when element.Attribute("Sdk") is null:
                    var path = Properties.Expand((string?)element.Attribute("Project") ?? "", file);
                    Import(ItemPath.Resolve(Path.GetDirectoryName(file)!, path), applies & Holds(element, file));
                    break;
                case "Choose":
                    var noneYet = applies;
                    foreach (var branch in element.Elements())
                    {
                        var holds = Holds(branch, file);
                        Visit(branch, file, noneYet & holds);
                        noneYet &= !holds;
                    }

                    break;
            }
        }
    }

    private void Set(XElement group, string file, bool? groupApplies)
    {
        foreach (var property in group.Elements())
        {
            var name = property.Name.LocalName;
            if ((groupApplies & Holds(property, file)) is not false and var applies)
            {
                // The old value stays readable as a list, which is what DefineConstants needs.
                Properties[name] = applies == true
                    ? Properties.Expand(property.Value, file).Trim()
                    : $"{Properties[name]};{Properties.Undecided}";
                if (Is(property.Name, "TargetFrameworks") && Properties["TargetFramework"] == "")
                {
                    // One compilation stands for them all, so it takes what any of them includes.
                    Properties["TargetFramework"] = Properties.Split(Properties[name]) is [var only] ? only : Properties.Undecided;
                }
            }
        }
    }

    // An import that does not exist is left out: it is most often a file of the SDK or of a package.
    private void Import(string? file, bool? applies)
    {
        if (applies != false && File.Exists(file) && _imported.Add(file) && Read(file) is { } root)
        {
            Visit(root, file, applies);
        }
    }

    private bool? Holds(XElement element, string file) => (string?)element.Attribute("Condition") is { } text && text.Trim() != ""
        ? Condition.Evaluate(Properties.Expand(text, file), element.Name.LocalName is "Import" ? Path.GetDirectoryName(file)! : Folder)
        : true;

    private XElement? Read(string file)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(SourceEncoding.Read(file).ToString().TrimStart()));
            return XElement.Load(reader);
        }
        catch (Exception e) when (e is XmlException or InputException or IOException or UnauthorizedAccessException)
        {
            Failures.Add(new Failure(file, $"cannot be read as a project file: {e.Message}"));
            return null;
        }
    }
}
