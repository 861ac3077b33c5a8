namespace Topology.Oracle.Calculus;

/// <summary>An environment. The one that a constructor ends with is its instance.</summary>
internal sealed class Scope(Variable? name, object? value, Scope? outer)
{
    public static readonly Scope Empty = new(null, null, null);

    public object? this[Variable variable] => variable == name ? value
        : outer is not null ? outer[variable]
        : throw new KeyNotFoundException($"{variable.Id} is unbound.");

    public Scope With(Variable variable, object? bound) => new(variable, bound, this);
}

/// <summary>A function or a class, with the environment of its definition.</summary>
internal sealed record Closure(Let Definition, Scope Scope);

/// <summary>A value on its way between threads, with the past of the thread that left it.</summary>
internal readonly record struct Parcel(object? Value, Past Past);

/// <summary>A mutable variable, or a bag, which holds an array.</summary>
internal sealed class CellValue(object? initial)
{
    public Parcel Content { get; set; } = new(initial, default);
}

internal sealed class LockValue(int permits)
{
    /// <summary>The free permits, each with the past of its last holder.</summary>
    public Queue<Past> Permits { get; } = new(new Past[permits]);

    /// <summary>The thread that may enter again. A semaphore has none.</summary>
    public Leaf? Owner { get; set; }
}

internal sealed class ChannelValue(Let site)
{
    public Let Site => site;

    public bool IsRendezvous => site.Number == 0;

    public List<Attempt> Sends { get; } = [];

    public List<Attempt> Receives { get; } = [];

    public Queue<Parcel> Buffer { get; } = new();

    /// <summary>The senders that wait at a rendezvous.</summary>
    public List<Leaf> Offers { get; } = [];

    /// <summary>Which message a receive gets depends on all the receives before it.</summary>
    public Past LastTake { get; set; }

    public List<Attempt> Attempts(Side side) => side == Side.Senders ? Sends : Receives;
}
