namespace Topology.Analyzer.Index;

/// <summary>
/// The semantic models of one program. What a model has bound is far larger than what that is lowered to, and is
/// seldom asked for again, so a model is kept only until the collector finds it unused.
/// </summary>
internal sealed class SemanticModels(SourceProgram program)
{
    private const string WithoutNullable = "DisableNullableAnalysis";

    /// <summary>Newer compilers can bind without nullable analysis, which takes as long as binding itself.</summary>
    private static readonly System.Reflection.MethodInfo? s_getModel = Array.Find(typeof(Compilation).GetMethods(), method =>
        method.Name == nameof(Compilation.GetSemanticModel) && method.GetParameters() is [_, { ParameterType: { IsEnum: true } options }]
            && Enum.IsDefined(options, WithoutNullable));

    private static readonly object? s_options =
        s_getModel is null ? null : Enum.Parse(s_getModel.GetParameters()[1].ParameterType, WithoutNullable);

    private readonly Dictionary<SyntaxTree, WeakReference<SemanticModel>> _known = [];

    public SemanticModel Of(SyntaxTree tree)
    {
        if (!_known.TryGetValue(tree, out var known) || !known.TryGetTarget(out var model))
        {
            var compilation = program.CompilationOf(tree);
            model = (SemanticModel?)s_getModel?.Invoke(compilation, [tree, s_options]) ?? compilation.GetSemanticModel(tree);
            _known[tree] = new WeakReference<SemanticModel>(model);
        }

        return model;
    }
}
