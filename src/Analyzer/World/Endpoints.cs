using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>The methods that a framework is documented to run concurrently. Two runs of one are evidence of an overlap.</summary>
internal static class Endpoints
{
    /// <summary>What kind of endpoint the body is, such as "a controller action"; null if it is none.</summary>
    public static string? KindOf(Body body)
    {
        if (body is not { Parent: null, Method: { IsStatic: false, MethodKind: MethodKind.Ordinary } method }
            || (method.DeclaredAccessibility != Accessibility.Public && !method.IsOverride)
            || method.Name.StartsWith(nameof(IDisposable.Dispose), StringComparison.Ordinal)
            || method.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "NonActionAttribute"))
        {
            return null;
        }

        return Frameworks.ConcurrentMethods.FirstOrDefault(row =>
            (row.Bases is null || method.ContainingType.BaseType.SelfAndBases().Any(parent =>
                parent.DeclaringSyntaxReferences.IsEmpty && Lists(row.Bases, parent.Name)))
            && (row.Names is null || Lists(row.Names, method.Name))
            && (row.Parameter is null || method.Parameters.Any(parameter => parameter.Type.Name == row.Parameter)))?.What;
    }

    private static bool Lists(string names, string name) => names.Split(' ').Any(listed =>
        listed.EndsWith("*", StringComparison.Ordinal) ? name.StartsWith(listed.TrimEnd('*'), StringComparison.Ordinal) : listed == name);
}
