using Topology.Analyzer.Model;

namespace Topology.Analyzer.Flow;

/// <summary>What the live variables hold at one step. One that is not listed is foreign.</summary>
/// <param name="IsSeeded">The tracked value has appeared.</param>
internal sealed record Locals(Set<(Variable Variable, Set<Atom> Value)> Bindings, bool IsSeeded)
{
    public Set<Atom> this[Variable? variable]
    {
        get
        {
            for (var i = 0; i < Bindings.Count; i++)
            {
                if (Bindings[i].Variable == variable)
                {
                    return Bindings[i].Value;
                }
            }

            return Foreign.Value;
        }
    }

    public Locals With(Variable? variable, Set<Atom> value)
    {
        var others = Bindings.Keep(binding => binding.Variable != variable);
        var bindings = variable is null || value.IsForeign() ? others : others.Add((variable, value));
        return ReferenceEquals(bindings, Bindings) ? this : this with { Bindings = bindings };
    }

    public Locals LiveAt(Node node) =>
        Bindings.Keep(binding => binding.Variable.IsLiveAt(node)) is var live && ReferenceEquals(live, Bindings) ? this : this with { Bindings = live };

    public Locals Merge(Locals other) => this with
    {
        Bindings = Bindings.Concat(other.Bindings).Select(binding => (binding.Variable, this[binding.Variable].Union(other[binding.Variable]))).ToSet(),
    };
}
