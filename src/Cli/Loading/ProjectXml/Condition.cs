using System.Text.RegularExpressions;

namespace Topology.Cli.Loading.ProjectXml;

/// <summary>
/// Evaluates an MSBuild condition whose properties are already expanded: comparisons, <c>Exists</c>, <c>and</c>, <c>or</c>,
/// <c>!</c> and parentheses. Null means undecided, and is the answer to everything else.
/// </summary>
internal sealed partial class Condition
{
    private readonly Queue<string> _tokens;
    private readonly string _folder;

    private Condition(string text, string folder) =>
        (_tokens, _folder) = (new(Token().Matches(text).Select(match => match.Value)), folder);

    /// <param name="folder">What a relative path in <c>Exists</c> starts from.</param>
    public static bool? Evaluate(string text, string folder)
    {
        var condition = new Condition(text, folder);
        var value = condition.Or();
        return condition._tokens.Count == 0 ? value : null;
    }

    private bool? Or() => And() is var left && Take("or") ? left | Or() : left;

    private bool? And() => Factor() is var left && Take("and") ? left & And() : left;

    private bool? Factor()
    {
        if (Take("!"))
        {
            return !Factor();
        }

        if (Take("("))
        {
            return Or() is var inner && Take(")") ? inner : null;
        }

        if (Take("Exists"))
        {
            var path = Take("(") ? Operand() : null;
            return Take(")") && path is not null ? path.Length > 0 && Path.Exists(ItemPath.Resolve(_folder, path)) : null;
        }

        var left = Operand();
        return Take("==") ? Same(left, Operand())
            : Take("!=") ? !Same(left, Operand())
            : bool.TryParse(left, out var value) ? value
            : null;
    }

    private static bool? Same(string? left, string? right) =>
        left is null || right is null ? null : left.Equals(right, StringComparison.OrdinalIgnoreCase);

    private string? Operand() => _tokens.TryDequeue(out var token) && Properties.IsDecided(token) ? token.Trim('\'') : null;

    private bool Take(string token) =>
        _tokens.TryPeek(out var next) && next.Equals(token, StringComparison.OrdinalIgnoreCase) && _tokens.TryDequeue(out _);

    [GeneratedRegex(@"'[^']*'|[=!]=|[^\s'=!()]+|\S")]
    private static partial Regex Token();
}
