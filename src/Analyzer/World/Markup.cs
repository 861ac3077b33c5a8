using System.Text.RegularExpressions;
using Topology.Analyzer.Index;

namespace Topology.Analyzer.World;

/// <summary>What the files that are not compiled here, such as XAML or Razor, can use: whatever they name.</summary>
internal sealed class Markup(CodeBase code)
{
    private ILookup<string, string> FilesByWord => field ??= code.Program.Unseen.Files
        .SelectMany(
            file => Regex.Matches(file.Text, @"\w+").Cast<Match>().Select(word => word.Value).Distinct(),
            (file, word) => (Word: word, Name: Path.GetFileName(file.Path)))
        .ToLookup(entry => entry.Word, entry => entry.Name);

    public string? FileNaming(string word) => FilesByWord[word].FirstOrDefault();

    /// <summary>A file in which type arguments, or a comment, follow the word. The text of a page may have the word too.</summary>
    public string? FileNamingGeneric(string word) => code.Program.Unseen.Files
        .Where(file => Regex.IsMatch(file.Text, $@"\b{word}\s*(<(?!/\w)|/[*/]|@\*)"))
        .Select(file => Path.GetFileName(file.Path))
        .FirstOrDefault();

    /// <summary>Whether a Razor file may be a subclass of the type, or implement it.</summary>
    public bool MayDerive(INamedTypeSymbol type) =>
        FilesByWord[type.Name].Intersect(FilesByWord["inherits"].Concat(FilesByWord["implements"])).Any();

    public Opening? WhyUsed(ISymbol member)
    {
        var type = member.ContainingType;
        var name = member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? type.Name
            : (member as IMethodSymbol)?.AssociatedSymbol?.Name ?? member.Name;
        var isHidden = member.DeclaredAccessibility is Accessibility.Private or Accessibility.Protected or Accessibility.NotApplicable;
        bool IsOfType(string file) => file.StartsWith(type.Name + ".", StringComparison.Ordinal)
            || (FilesByWord[type.Name].Contains(file) && (type.IsPartial() || MayDerive(type)));
        if (FilesByWord[name].FirstOrDefault(file => !isHidden || IsOfType(file)) is { } naming)
        {
            return new($"is named in {naming}, which is not analysed");
        }

        // A build does not show an analyzer every kind of markup. Markup names handlers in the partial class that it belongs to.
        return member is IMethodSymbol { IsStatic: false, Parameters: [{ Type.SpecialType: SpecialType.System_Object }, _] }
            && type.IsPartial() && type.BaseType.SelfAndBases().Any(parent => !code.Owns(parent) && !parent.IsPlatform())
            ? new("has the form of an event handler, which markup may name")
            : null;
    }
}
