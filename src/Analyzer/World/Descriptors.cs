using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.World;

/// <summary>What the program does with its registrations as data. A list of them can be read, copied and changed like any other.</summary>
internal sealed class Descriptors(CodeBase code)
{
    private static readonly string[] s_listTypes = ["IServiceCollection", "ServiceCollection", "ServiceDescriptor"];

    private bool? _mayBeReused;
    private bool? _mayAddUnread;

    /// <summary>Whether the program may add a registration again, or run its constructor or factory itself, as a decorator does.</summary>
    public bool MayBeReused => _mayBeReused ??=
        code.Frameworks.Uses(Role.ReadsDescriptor, name => name.MayBeUse() && !IsOnlyCompared(name)).Count > 0 || MayAddUnread;

    /// <summary>Whether a list of services may be given a descriptor that is not written out on the spot.</summary>
    public bool MayAddUnread => _mayAddUnread ??= code.Frameworks.Candidates(Role.AddsDescriptor).Any(MayAddOld)
        || code.Program.SyntaxTrees.Where(MayHaveServices).SelectMany(tree => tree.GetRoot(code.Cancellation).DescendantNodes())
            .Any(MayStoreOld);

    /// <summary>Whether the program may take a registration back, or skip one. Then none is evidence that its service runs.</summary>
    public bool MayBeRemoved => code.Names.Find("RemoveAll").Names.Any(name => name is GenericNameSyntax)
        || code.Names.Has("ServiceType") || code.Names.Has("ImplementationType")
        || code.Names.Find("RemoveAt").Names.Any(name => ReceiverIndex.ReceiverOf(name, code)?.Name == "IServiceCollection");

    private static bool IsOnlyCompared(SimpleNameSyntax name) =>
        (name.Qualifier() is null ? name : name.Parent!).Parent is BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" };

    private static bool IsNew(ExpressionSyntax descriptor) =>
        ((descriptor as ObjectCreationExpressionSyntax)?.Type ?? FrameworkCalls.NameOf(descriptor)?.Qualifier())?.GetLastToken().ValueText
            == "ServiceDescriptor";

    /// <summary>Whether the node puts descriptors into a list with no call: by an index, a spread or an initializer.</summary>
    private bool MayStoreOld(SyntaxNode node) => node switch
    {
        AssignmentExpressionSyntax { Left: ElementAccessExpressionSyntax slot, Right: var value } => !IsNew(value)
            && slot.ArgumentList.Arguments is [{ Expression: not LiteralExpressionSyntax { Token.Value: string } }]
            && IsOfDescriptors(slot),
        SpreadElementSyntax spread => IsOfDescriptors(spread.Expression),
        BaseObjectCreationExpressionSyntax { Initializer: { Expressions.Count: > 0 } elements } =>
            elements.IsKind(SyntaxKind.CollectionInitializerExpression) && IsOfDescriptors(node),
        _ => false,
    };

    private bool IsOfDescriptors(SyntaxNode value) => code.TypeOf(value)?.Parts().Any(type => s_listTypes.Contains(type.Name)) is true;

    /// <summary>Whether it is the one use of a local that holds a new descriptor.</summary>
    private bool HoldsNew(ExpressionSyntax descriptor) => descriptor is IdentifierNameSyntax name
        && code.MeaningsOf(name) is [ILocalSymbol local]
        && code.DeclarationOf(local) is VariableDeclaratorSyntax { Initializer.Value: var value } && IsNew(value)
        && NameIndex.Find(local.Name, [name.SyntaxTree]).Names.Count(use => code.MeaningsOf(use).Exists(local.Same)) == 1;

    /// <summary>Whether the file names a list of services. Nothing is bound.</summary>
    private static bool MayHaveServices(SyntaxTree file) => s_listTypes.Any(type => NameIndex.MayMention(file, type))
        || NameIndex.Find("Services", [file]).Names.Any(Syntaxes.MayBeUse);

    /// <summary>The names are common, so a receiver is looked up only if its file has a list of services.</summary>
    private bool MayAddOld(SimpleNameSyntax name) =>
        name.MayBeUse() && name.Call()?.ArgumentList.Arguments.Any(argument => IsNew(argument.Expression)) is not true
        && MayHaveServices(name.SyntaxTree)
        && ReceiverIndex.ReceiverOf(name, code) is null or { Name: "IServiceCollection" or "ServiceCollection" or "IList" or "ICollection" }
        && name.Call()?.ArgumentList.Arguments.Any(argument => HoldsNew(argument.Expression)) is not true
        && code.MeaningsOf(name).OfType<IMethodSymbol>().Any(method =>
            method.Parameters.SelectMany(parameter => parameter.Type.Parts()).Any(type => type.Name == "ServiceDescriptor"));
}
