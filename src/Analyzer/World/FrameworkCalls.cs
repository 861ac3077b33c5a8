using Microsoft.CodeAnalysis.CSharp.Syntax;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.World;

/// <summary>
/// Finds the uses of the members that <see cref="Frameworks"/> has rows for. Nothing is lowered, so the lowering may ask.
/// </summary>
internal sealed class FrameworkCalls(CodeBase code)
{
    private static readonly ILookup<string, (string[] Namespaces, Role Role)> s_rows = (
        from row in Frameworks.Members
        from member in row.Members.Split(' ')
        select (member, row.Namespaces, row.Role)).ToLookup(row => row.member, row => (row.Namespaces.Split(' '), row.Role));

    private readonly Dictionary<Role, List<SimpleNameSyntax>> _uses = [];

    /// <summary>The name of the member that a call uses.</summary>
    public static SimpleNameSyntax? NameOf(SyntaxNode? call) => (call as InvocationExpressionSyntax)?.Expression switch
    {
        MemberAccessExpressionSyntax access => access.Name,
        MemberBindingExpressionSyntax binding => binding.Name,
        var other => other as SimpleNameSyntax,
    };

    public bool Has(SimpleNameSyntax? name, Role role) =>
        name is not null && s_rows[name.Identifier.ValueText].Any(row => row.Role == role && IsDeclaredIn(name, row.Namespaces));

    /// <summary>Every name in the program that stands for a member with this role.</summary>
    /// <param name="mayMatter">Rules names out before they are bound. It must be the same for each use of one role.</param>
    public List<SimpleNameSyntax> Uses(Role role, Func<SimpleNameSyntax, bool>? mayMatter = null) => _uses.GetOrAdd(role, _ =>
        [.. Candidates(role).Where(name => mayMatter?.Invoke(name) != false && Has(name, role))]);

    /// <summary>The names that are spelled like a member with this role. Nothing is bound.</summary>
    public IEnumerable<SimpleNameSyntax> Candidates(Role role) =>
        s_rows.Where(rows => rows.Any(row => row.Role == role)).SelectMany(rows => code.Names.Find(rows.Key).Names);

    private bool IsDeclaredIn(SimpleNameSyntax name, string[] namespaces)
    {
        var meanings = code.MeaningsOf(name);
        meanings.RemoveAll(meaning => meaning.Kind == SymbolKind.ErrorType);
        if (meanings.Count > 0)
        {
            return !meanings.Exists(code.Owns) && meanings.Exists(meaning => meaning.IsUnder(namespaces));
        }

        // A chain of calls stops resolving at the first missing package. A name that only the framework has still means its member.
        var text = name.Identifier.ValueText;
        return !Frameworks.CommonNames.Contains(text) && !code.Names.DeclaresFunction(text);
    }
}
