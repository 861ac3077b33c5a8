using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Topology.Cli.Loading;

/// <summary>One compilation to analyse: plain source, or a project for one target framework.</summary>
/// <param name="Path">The file, folder or project file that it comes from.</param>
/// <param name="Name">How reports call it, such as <c>App (net8.0)</c>.</param>
internal sealed record Unit(string Path, string Name, Compilation Compilation, AnalyzerOptions Options, bool IsPlainSource);
