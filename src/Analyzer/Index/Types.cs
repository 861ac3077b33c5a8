namespace Topology.Analyzer.Index;

/// <summary>Tells the platform's types by their names.</summary>
internal static class Types
{
    private static readonly string[] s_taskTypes =
    [
        "System.Threading.Tasks.Task",
        "System.Threading.Tasks.ValueTask",
        "System.Runtime.CompilerServices.ConfiguredTaskAwaitable",
        "System.Runtime.CompilerServices.ConfiguredValueTaskAwaitable",
    ];

    private static readonly string[] s_reflecting =
    [
        "System.Reflection", "System.Text.Json", "System.Net.Http.Json", "System.Xml.Serialization", "System.Runtime.Serialization",
        "System.ComponentModel", "System.Web", "System.Windows", "System.ServiceModel", "Microsoft.Extensions.Configuration",
    ];

    public static bool IsTask(this ITypeSymbol? type) => type is not null && s_taskTypes.Any(type.Is);

    public static bool IsTaskList(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType.IsTask(),
        INamedTypeSymbol { TypeArguments: [var element] } => type.Is("System.Collections.Generic.List") && element.IsTask(),
        _ => false,
    };

    public static bool MayBeTask(this ITypeSymbol type) =>
        type is { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.TypeParameter or TypeKind.Error }
        || type.IsJoinable() || type.IsTaskList();

    public static bool IsBoolean(this ITypeSymbol? type) => type is { SpecialType: SpecialType.System_Boolean };

    public static bool IsCollection(this INamedTypeSymbol type) =>
        type.AllInterfaces.Any(contract => contract.SpecialType == SpecialType.System_Collections_IEnumerable);

    public static bool IsJoinable(this ITypeSymbol? type) => type.IsTask() || type.Is("System.Threading.Thread");

    /// <summary>Whether the type has this namespace and name, whatever its arity and the types around it.</summary>
    public static bool Is(this ITypeSymbol? type, string fullName)
    {
        var end = fullName.Length;
        for (ISymbol? part = type; part is not null; part = part.ContainingNamespace)
        {
            if (part is INamespaceSymbol { IsGlobalNamespace: true })
            {
                return end < 0;
            }

            var start = end - part.Name.Length;
            var startsWord = start == 0 || (start > 0 && fullName[start - 1] == '.');
            if (!startsWord || string.CompareOrdinal(fullName, start, part.Name, 0, part.Name.Length) != 0)
            {
                return false;
            }

            end = start - 1;
        }

        return false;
    }

    public static bool IsUnder(this ISymbol symbol, params string[] namespaces)
    {
        var name = symbol.ContainingNamespace?.ToDisplayString() + ".";
        return namespaces.Any(prefix => name.StartsWith(prefix + ".", StringComparison.Ordinal));
    }

    /// <summary>Whether the code of this member is known not to call the members of its arguments by reflection.</summary>
    public static bool IsPlatform(this ISymbol symbol) =>
        symbol.IsUnder("System", "Microsoft.Extensions", "Topology")
        && !symbol.IsUnder(s_reflecting)
        && !symbol.ContainingType.Is("System.Delegate")
        && symbol.ContainingType?.Name.StartsWith("Options", StringComparison.Ordinal) != true;
}
