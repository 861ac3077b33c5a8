namespace Topology.Cli.Loading.ProjectXml;

/// <summary>The namespaces that each SDK imports into every file.</summary>
internal static class ImplicitUsings
{
    private static readonly string[] s_desktop =
        ["System", "System.Collections.Generic", "System.Linq", "System.Threading", "System.Threading.Tasks"];
    private static readonly string[] s_base = [.. s_desktop, "System.IO", "System.Net.Http"];

    private static readonly string[] s_services =
        ["Microsoft.Extensions.Configuration", "Microsoft.Extensions.DependencyInjection", "Microsoft.Extensions.Logging"];

    private static readonly string[] s_worker = [.. s_services, "Microsoft.Extensions.Hosting"];

    /// <summary>Also for source that belongs to no project.</summary>
    public static IReadOnlyList<string> Web { get; } =
    [
        .. s_base, .. s_worker, "System.Net.Http.Json",
        "Microsoft.AspNetCore.Builder", "Microsoft.AspNetCore.Hosting", "Microsoft.AspNetCore.Http", "Microsoft.AspNetCore.Routing",
    ];

    // Usings that a project does not have would make common names such as IHost, Endpoint and Path ambiguous.
    public static IEnumerable<string> Of(Evaluation project) =>
        project.UsesSdk("Microsoft.NET.Sdk.Web") ? Web
        : project.UsesSdk("Microsoft.NET.Sdk.Worker") ? [.. s_base, .. s_worker]
        : project.UsesSdk("Microsoft.NET.Sdk.BlazorWebAssembly") ? [.. s_base, .. s_services]
        : project.Properties.Is("UseWPF", "true") ? s_desktop
        : s_base;
}
