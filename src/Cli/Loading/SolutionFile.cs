using System.Xml;
using Microsoft.VisualStudio.SolutionPersistence.Model;
using Microsoft.VisualStudio.SolutionPersistence.Serializer;

namespace Topology.Cli.Loading;

internal static class SolutionFile
{
    /// <summary>The full paths of the C# projects that a solution lists, whether or not they exist.</summary>
    public static async Task<List<string>> ProjectsAsync(string solution, CancellationToken cancellation)
    {
        try
        {
            var model = await SolutionSerializers.GetSerializerByMoniker(solution)!.OpenAsync(solution, cancellation);
            return
            [
                .. model.SolutionProjects
                    .Select(project => Path.GetFullPath(project.FilePath.Replace('\\', '/'), Path.GetDirectoryName(solution)!))
                    .Where(project => Paths.HasExtension(project, ".csproj")),
            ];
        }
        catch (Exception e) when (e is SolutionException or XmlException)
        {
            throw new InputException($"not a valid solution: {e.Message}");
        }
    }
}
