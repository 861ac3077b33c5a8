namespace Topology.Events;

/// <summary>An event, whatever it yields.</summary>
internal interface IEvent
{
    /// <summary>Adds this event's branch, or its parts, to an expansion.</summary>
    void Expand(Expansion expansion, Scope? scope);
}

/// <summary>An event flattened for one sync: its guards run, left to right, and its branches and abort actions listed.</summary>
/// <remarks>It keeps its own stack, so an event may nest to any depth.</remarks>
internal sealed class Expansion
{
    private readonly Stack<(IEvent Event, Scope? Scope)> _pending = new();

    public Expansion(IEvent root)
    {
        Include(root, scope: null);
        while (_pending.TryPop(out var part))
        {
            try
            {
                part.Event.Expand(this, part.Scope);
            }
            catch (Exception error)
            {
                // The rest is still expanded, so that which abort actions run does not depend on the order of a choice.
                GuardFailure ??= error;
            }
        }
    }

    public List<IBranch> Branches { get; } = [];

    public List<AbortScope> Aborts { get; } = [];

    /// <summary>The first exception that a guard threw.</summary>
    public Exception? GuardFailure { get; }

    /// <summary>Expands a part next, before those included earlier.</summary>
    public void Include(IEvent part, Scope? scope) => _pending.Push((part, scope));
}
