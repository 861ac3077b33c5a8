namespace Topology.Cli.Loading;

/// <summary>The ways in which a project that another references can be out of sight.</summary>
internal static class BrokenReference
{
    private const string Consequence = "so what that project could use stays unknown";

    public static Failure Missing(string project, string reference) =>
        new(project, $"it references {Paths.Display(reference)}, but there is no such file, {Consequence}");

    public static Failure Cyclic(string project, string reference) =>
        new(project, $"its reference to {Paths.Display(reference)} closes a cycle and is not followed, {Consequence}");

    public static Failure NotLoaded(string project, string reference) =>
        new(project, $"it references {Paths.Display(reference)}, which cannot be loaded, {Consequence}");
}
