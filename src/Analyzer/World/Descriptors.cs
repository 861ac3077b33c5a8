using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.World;

/// <summary>What the program does with its registrations as data. A list of them can be read, copied and changed like any other.</summary>
internal sealed class Descriptors(CodeBase code)
{
    private bool? _mayBeReused;

    /// <summary>Whether the program may add a registration again, or run its constructor or factory itself, as a decorator does.</summary>
    public bool MayBeReused => _mayBeReused ??=
        code.Frameworks.Uses(Role.ReadsDescriptor, name => name.MayBeUse() && !IsOnlyCompared(name)).Count > 0
        || code.Frameworks.Candidates(Role.AddsDescriptor).Any(MayAddOld);

    /// <summary>Whether the program may take a registration back, or skip one. Then none is evidence that its service runs.</summary>
    public bool MayBeRemoved => code.Names.Find("RemoveAll").Names.Any(name => name is GenericNameSyntax)
        || code.Names.Has("ServiceType") || code.Names.Has("ImplementationType")
        || code.Names.Find("RemoveAt").Names.Any(name => ReceiverIndex.ReceiverOf(name, code)?.Name == "IServiceCollection");

    private static bool IsOnlyCompared(SimpleNameSyntax name) =>
        (name.Qualifier() is null ? name : name.Parent!).Parent is BinaryExpressionSyntax { OperatorToken.Text: "==" or "!=" };

    private static bool IsNew(ExpressionSyntax descriptor) => descriptor is BaseObjectCreationExpressionSyntax
        || FrameworkCalls.NameOf(descriptor)?.Qualifier()?.GetLastToken().ValueText == "ServiceDescriptor";

    /// <summary>
    /// The names are common, so a receiver is looked up only if it is spelled like a list of services, or its file has one.
    /// </summary>
    private bool MayAddOld(SimpleNameSyntax name)
    {
        bool Mentions(string word) => NameIndex.MayMention(name.SyntaxTree, word);
        return name.MayBeUse() && name.Call()?.ArgumentList.Arguments.Any(argument => IsNew(argument.Expression)) is not true
            && (Mentions("IServiceCollection") || Mentions("ServiceCollection") || Mentions("ServiceDescriptor")
                || NameIndex.Find("Services", [name.SyntaxTree]).Names.Any(Syntaxes.MayBeUse))
            && ReceiverIndex.ReceiverOf(name, code) is null
                or { Name: "IServiceCollection" or "ServiceCollection" or "IList" or "ICollection" }
            && code.MeaningsOf(name).OfType<IMethodSymbol>().Any(method =>
                method.Parameters.SelectMany(parameter => parameter.Type.Parts()).Any(type => type.Name == "ServiceDescriptor"));
    }
}
