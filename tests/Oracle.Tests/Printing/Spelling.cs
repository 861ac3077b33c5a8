using System.Collections.Immutable;

namespace Topology.Oracle.Printing;

/// <summary>
/// Decides between ways to say the same thing in C#. A decision depends only on the seed and on what is being
/// spelled, so it survives while the rest of the program is shrunk. The first way is always the plainest.
/// </summary>
/// <param name="Plain">The decisions that are pinned to the first way.</param>
internal sealed record Spelling(int Seed, ImmutableHashSet<Decision> Plain)
{
    public Spelling(int seed)
        : this(seed, [])
    {
    }

    public int Decide(Decision decision, int ways)
    {
        var hash = $"{Seed} {decision.Topic} {decision.Subject}".Aggregate(14695981039346656037, (sum, c) => (sum ^ c) * 1099511628211);
        return Plain.Contains(decision) ? 0 : (int)(((hash ^ (hash >> 32)) * 0x9E3779B97F4A7C15 >> 33) % (uint)ways);
    }
}

internal readonly record struct Decision(string Topic, string Subject);

/// <param name="Flourishes">The decisions that did not take the plainest way.</param>
internal sealed record Printed(string Text, IReadOnlyCollection<Decision> Flourishes);
