using Topology.Analyzer.Model;

namespace Topology.Analyzer.Index;

/// <summary>
/// Makes the compilations of an application agree on their symbols. Where a library was compiled against other versions
/// of its dependencies than the executable has, Roslyn shows the executable a copy of each of the library's symbols, and a
/// call would not be seen to reach its callee. So each project is then bound again to one set of assemblies, as it is
/// when the application runs.
/// </summary>
internal static class Linker
{
    public static IReadOnlyList<Compilation> Link(Compilation executable)
    {
        var projects = new[] { executable }.Reach(ProjectsOf).FirstOfEach(project => project.Assembly.Name).ToList();
        if (Agree(projects))
        {
            return projects;
        }

        var byName = projects.ToDictionary(project => project.Assembly.Name);
        var assemblies = projects
            .SelectMany(project => project.References.OfType<PortableExecutableReference>()
                .Select(reference => (Reference: reference, project.GetAssemblyOrModuleSymbol(reference)?.Name)))
            .Where(assembly => assembly.Name is not null && !byName.ContainsKey(assembly.Name))
            .FirstOfEach(assembly => assembly.Name)
            .Select(assembly => assembly.Reference)
            .ToList();
        var linked = new Dictionary<string, Compilation?>();
        Compilation? Relink(string name)
        {
            if (!linked.TryGetValue(name, out var result))
            {
                linked[name] = null;
                var used = ProjectsOf(byName[name]).Reach(ProjectsOf).Select(project => project.Assembly.Name).Distinct()
                    .Where(byName.ContainsKey).Select(Relink).OfType<Compilation>().Select(project => project.ToMetadataReference());
                linked[name] = result = byName[name].WithReferences([.. assemblies, .. used]);
            }

            return result;
        }

        var relinked = projects.ConvertAll(project => Relink(project.Assembly.Name)!);
        return Agree(relinked) ? relinked : throw new InvalidOperationException("Its projects cannot be bound to one set of assemblies.");
    }

    private static IEnumerable<Compilation> ProjectsOf(Compilation project) =>
        project.References.OfType<CompilationReference>().Select(reference => reference.Compilation)
            .Where(referenced => referenced.Language == LanguageNames.CSharp);

    private static bool Agree(List<Compilation> projects) => projects.TrueForAll(project =>
        project.SourceModule.ReferencedAssemblySymbols.All(seen => projects.TrueForAll(other =>
            other.Assembly.Name != seen.Name || SymbolEqualityComparer.Default.Equals(other.Assembly, seen))));
}
