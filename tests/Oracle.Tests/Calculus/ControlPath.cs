namespace Topology.Oracle.Calculus;

/// <summary>Logan's control labels: <c>LNxt</c>, <c>LSpwn</c>, <c>LCall</c> and <c>LRtn</c>.</summary>
internal enum Label
{
    Next,
    Spawn,
    Call,
    Return,
}

/// <summary>The labels that lead from the start of a run to a state. Paths share their prefixes, so a pool is a tree.</summary>
internal sealed record ControlPath(ControlPath? Parent, Label Label, Variable? Name)
{
    public static readonly ControlPath Empty = new(null, Label.Next, null);

    public ControlPath Then(Label label, Variable name) => new(this, label, name);

    public bool IsPrefixOf(ControlPath other)
    {
        ControlPath? path = other;
        while (path is not null && !ReferenceEquals(path, this))
        {
            path = path.Parent;
        }

        return path is not null;
    }
}
