using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes.Editing;

/// <summary>Changes the kind of a <c>Chan</c>. Every factory takes the same argument, so only the name changes.</summary>
internal static class FactoryRename
{
    public static Plan? To(Shape shape, Creation creation)
    {
        var factory = shape.Factory();
        var title = $"Use Chan.{factory}";
        var name = NameIn(creation.Factory);
        if (name != creation.Factory || creation.Builds.All(build => IsImported(factory, build.Model, name.SpanStart)))
        {
            return new Plan(title, [Edit.Replace(name.Identifier, factory)]);
        }

        // Under `using static`, something of the user's has the new name.
        return TypeName.Of(Libraries.ChanIn, creation) is { } chan
            ? new Plan(title, [Edit.Replace(name.Identifier, $"{chan.Text}.{factory}"), .. chan.Imports])
            : null;
    }

    public static SimpleNameSyntax NameIn(ExpressionSyntax factory) =>
        (factory as MemberAccessExpressionSyntax)?.Name ?? (SimpleNameSyntax)factory;

    private static bool IsImported(string factory, SemanticModel model, int position) =>
        model.LookupSymbols(position, name: factory) is [IMethodSymbol method] && CreationSites.FamilyOf(method) == ChannelFamily.Chan;
}
