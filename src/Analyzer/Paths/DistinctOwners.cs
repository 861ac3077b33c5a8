using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Tells apart, within one frame, operations on channels that have different owners. Once a channel is published, every
/// instance of its site looks like the tracked one; but an instance has one owner, so such operations never meet.
/// <para>
/// Owners differ between two calls of a constructor, and between two values of a variable that <see cref="DistinctElements"/>
/// accepts. Between calls this is stated as a run-once guard. Within a call it is stated as a join: an operation comes after a
/// made-up task, which holds what was pending for other owners when its variable got its value.
/// </para>
/// </summary>
internal sealed class DistinctOwners(OrderFacts facts, Frame frame)
{
    private readonly Dictionary<Variable, Set<AccessPath>> _rounds = [];

    /// <param name="Source">The variable that holds the owner, or the body that runs once for it. Null stands for any new object.</param>
    /// <param name="Depth">How many constructors lie between the owner and the channel; 0 for the channel itself.</param>
    private sealed record Round(object? Source, int Depth);

    private Body Body => frame.Body;

    private bool IsNeeded => frame.Key.Scope != Scope.Forward;

    /// <summary>Marks an operation of the frame whose owner is in a variable that never gets the same object twice.</summary>
    public PathOperation Note(PathOperation use)
    {
        if (!IsNeeded || (use.Creator ?? use.Channel)?.Start is not Variable { IsParameter: false } owner || owner.Owner != Body
            || DepthOf(owner, use) is not { } depth
            || !(facts.DistinctElements.Visits(owner) || (depth > 0 && facts.DistinctElements.IsNew(owner))))
        {
            return use;
        }

        var round = AccessPath.Root(new Round(owner, depth));
        _rounds[owner] = (_rounds.Find(owner) ?? []).Add(round);
        return use with { After = use.After.Add(round) };
    }

    /// <summary>The path once the variable has got its next value.</summary>
    public Effect Define(Variable? variable, Effect path) => variable is not null && _rounds.Find(variable) is { } rounds
        ? path.MapPending(pending => pending with { Holders = pending.Holders.Union(rounds.Keep(round => Precedes(pending.Use, round))) })
        : path;

    /// <summary>Puts each operation whose owner no other call can have behind a guard.</summary>
    public Effect Export(Effect effect)
    {
        if (!IsNeeded || effect.Uses.IsEmpty)
        {
            return effect;
        }

        var given = Body.IsConstructor ? Body.This
            : Body is { Parent: not null, Parameters: [var element, ..] } && facts.DistinctElements.Visits(element) ? element
            : null;
        return given is null && _rounds.Count == 0 ? effect : effect.MapUses(use =>
        {
            var made = RoundsOf(use).Where(round => round.Source is Variable owner && _rounds.ContainsKey(owner) && IsOfNewObject(round));
            var guards = made.Select(round => round with { Source = null })
                .Concat(given is not null && DepthOf(given, use) is { } depth ? [new Round(Body, depth)] : []);
            return use with { Passed = use.Passed.Union([.. guards.Select(AccessPath.Root)]) };
        });
    }

    private static IEnumerable<Round> RoundsOf(PathOperation use) => use.After.Select(name => name.Step).OfType<Round>();

    /// <summary>Whether the operation's owner is from an earlier round of the same loop, or is older than the new object.</summary>
    private bool Precedes(PathOperation use, AccessPath next) => use.After.Contains(next)
        || (next.Step is Round round && IsOfNewObject(round) && RoundsOf(use).Any(earlier => earlier.Depth == round.Depth));

    private bool IsOfNewObject(Round round) => round.Source is Variable owner && facts.DistinctElements.IsNew(owner);

    private int? DepthOf(Variable owner, PathOperation use) => facts.Names.Of(owner)! switch
    {
        var name when name.Equals(use.Channel) => 0,
        var name when name.Equals(use.Creator) => 1,
        var name => facts.Names.DepthOf(name, use.Channel),
    };
}
