using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Topology.Analyzer.Benchmarks;

/// <summary>
/// A generated application of many modules, each with a model, a service and an outbox. Some outboxes use
/// channels. All modules share interfaces, helpers and member names, so a name alone does not find a channel's users.
/// </summary>
internal sealed class GeneratedProject : Project
{
    private static readonly string[] s_nouns = ["Order", "Invoice", "Shipment", "Quote", "Refund", "Booking", "Claim"];

    private static readonly (string Template, int Channels)[] s_shapes =
    [
        ("Pump", 1), ("Server", 2), ("Pool", 1), ("Pipeline", 2),
        ("Gather", 1), ("Subscribers", 1), ("StaticQueue", 1), ("Events", 1),
    ];

    private static readonly MetadataReference[] s_references =
        [.. Net100.References.All, MetadataReference.CreateFromFile(typeof(Chan).Assembly.Location)];

    public GeneratedProject(int lines, int channels)
        : base(s_references, OutputKind.ConsoleApplication, CSharpParseOptions.Default)
    {
        var outboxes = new Queue<string>();
        while (Channels < channels)
        {
            var (template, count) = s_shapes[outboxes.Count % s_shapes.Length];
            outboxes.Enqueue(template);
            Channels += count;
        }

        var (model, service) = (Template("Model"), Template("Service"));
        var modules = Math.Max(outboxes.Count, (lines / CountLines(model + service + Template("PlainOutbox"))) + 1);
        var spacing = modules / Math.Max(1, outboxes.Count);
        for (var module = 0; module < modules; module++)
        {
            var name = Name(module);
            string Fill(string template) => template.Replace("$Name$", name).Replace("$Previous$", Name(module / 2));
            var shape = module % spacing == 0 && outboxes.TryDequeue(out var next) ? next : null;
            Add($"{name}.cs", Fill(model));
            Add($"{name}Service.cs", Fill(service));
            Add($"{name}Outbox.cs", Fill(Template(shape ?? "PlainOutbox")));
            if (shape is not null)
            {
                FileOfShape[shape] = $"{name}Outbox.cs";
            }
        }

        var names = Enumerable.Range(0, modules).Select(Name);
        var registrations = names.Select(name => $"        modules.Add(new {name}s.{name}Module(log));");
        Add("Platform.cs", Template("Platform"));
        Add("Program.cs", Template("Program").Replace("$Modules$", string.Join('\n', registrations)));
    }

    /// <summary>One file for each way of using channels.</summary>
    public Dictionary<string, string> FileOfShape { get; } = [];

    private static string Name(int module) => $"{s_nouns[module % s_nouns.Length]}{module}";

    private static string Template(string name)
    {
        using var reader = new StreamReader(typeof(GeneratedProject).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
