using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Topology.Oracle.Checking;

/// <summary>Makes compilations that share their references, and so the symbols read from them.</summary>
internal static class Compiler
{
    private static readonly CSharpCompilation s_program = Empty(OutputKind.ConsoleApplication);
    private static readonly CSharpCompilation s_library = Empty(OutputKind.DynamicallyLinkedLibrary);

    public static Compilation Compile(string text, bool isLibrary) =>
        (isLibrary ? s_library : s_program).AddSyntaxTrees(CSharpSyntaxTree.ParseText(text, path: "Specimen.cs"));

    public static Diagnostic? FirstError(Compilation compilation) =>
        compilation.GetDiagnostics().FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    private static CSharpCompilation Empty(OutputKind kind)
    {
        MetadataReference[] references =
        [
            Net100.References.SystemRuntime,
            Net100.References.SystemCollections,
            Net100.References.SystemCollectionsConcurrent,
            Net100.References.SystemLinq,
            Net100.References.SystemThreading,
            Net100.References.SystemThreadingChannels,
            Net100.References.SystemThreadingTasksParallel,
            Net100.References.SystemThreadingThread,
            Net100.References.SystemThreadingThreadPool,
            MetadataReference.CreateFromFile(typeof(Chan).Assembly.Location),
        ];
        return CSharpCompilation.Create("Specimen", [], references, new(kind, concurrentBuild: false));
    }
}
