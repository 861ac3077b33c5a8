using System.Collections;
using System.Runtime.CompilerServices;

namespace Topology.Analyzer.Model;

/// <summary>
/// An immutable set that is equal by its members, so that it can be part of a key. It keeps the order
/// of insertion, which makes every run of the analysis the same.
/// </summary>
[CollectionBuilder(typeof(Set), nameof(Set.Create))]
internal sealed class Set<T> : IReadOnlyList<T>, IEquatable<Set<T>>
    where T : notnull
{
    private const int LinearSearchLimit = 8;

    private readonly T[] _items;
    private readonly int _hash;
    private HashSet<T>? _index;

    private Set(T[] distinct)
    {
        _items = distinct;
        foreach (var item in distinct)
        {
            _hash += Hash.Spread(item.GetHashCode());
        }
    }

    public static Set<T> Empty { get; } = new([]);

    public int Count => _items.Length;

    public bool IsEmpty => _items.Length == 0;

    public T this[int index] => _items[index];

    public static Set<T> From(IEnumerable<T> items)
    {
        var array = items.ToArray();
        return array.Length == 0 ? Empty : new(array.Length == 1 ? array : [.. array.Distinct()]);
    }

    public static Set<T> Of(T item) => new([item]);

    public bool Contains(T item) =>
        Count <= LinearSearchLimit ? Array.IndexOf(_items, item) >= 0 : (_index ??= [.. _items]).Contains(item);

    public bool All(Predicate<T> test) => Array.TrueForAll(_items, test);

    public bool Any(Predicate<T> test) => Array.Exists(_items, test);

    public bool Overlaps(Set<T> other) => other.CountAmong(_items) > 0;

    public bool IsSubsetOf(Set<T> other) => ReferenceEquals(this, other) || (Count <= other.Count && other.CountAmong(_items) == Count);

    public Set<T> Add(T item) => Contains(item) ? this : new([.. _items, item]);

    public Set<T> Union(Set<T> other) => IsEmpty ? other : other.IsSubsetOf(this) ? this
        : new([.. _items, .. other.Keep(this, static (item, known) => !known.Contains(item))._items]);

    public Set<T> Intersect(Set<T> other) => ReferenceEquals(this, other) ? this : Keep(other, static (item, set) => set.Contains(item));

    public Set<T> Keep(Predicate<T> keep) => Array.TrueForAll(_items, keep) ? this : new(Array.FindAll(_items, keep));

    /// <summary>The same for the inner loops: a test that captures nothing costs no allocation.</summary>
    public Set<T> Keep<TState>(TState state, Func<T, TState, bool> keep)
    {
        foreach (var item in _items)
        {
            if (!keep(item, state))
            {
                return Filter(state, keep);
            }
        }

        return this;
    }

    /// <summary>Maps each member, and drops those that map to null.</summary>
    public Set<T> Map(Func<T, T?> map)
    {
        if (Count > 1)
        {
            return From(_items.Select(map).OfType<T>());
        }

        return IsEmpty || map(_items[0]) is not { } only ? Empty : ReferenceEquals(only, _items[0]) ? this : Of(only);
    }

    public bool Equals(Set<T>? other) => other is not null && _hash == other._hash && Count == other.Count && IsSubsetOf(other);

    public override bool Equals(object? obj) => Equals(obj as Set<T>);

    public override int GetHashCode() => _hash;

    public ReadOnlySpan<T>.Enumerator GetEnumerator() => new ReadOnlySpan<T>(_items).GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => ((IEnumerable<T>)_items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => _items.GetEnumerator();

    private int CountAmong(T[] items)
    {
        var count = 0;
        foreach (var item in items)
        {
            count += Contains(item) ? 1 : 0;
        }

        return count;
    }

    private Set<T> Filter<TState>(TState state, Func<T, TState, bool> keep) =>
        Count == 1 ? Empty : new(Array.FindAll(_items, item => keep(item, state)));
}

internal static class Set
{
    public static Set<T> Create<T>(ReadOnlySpan<T> items)
        where T : notnull => items.Length switch
        {
            0 => Set<T>.Empty,
            1 => Set<T>.Of(items[0]),
            _ => Set<T>.From(items.ToArray()),
        };

    public static Set<T> ToSet<T>(this IEnumerable<T> items)
        where T : notnull => Set<T>.From(items);
}

internal static class Hash
{
    /// <summary>Scrambles a hash code, so that sums of them rarely collide.</summary>
    public static int Spread(int hash)
    {
        var mixed = (uint)hash * 0x9E3779B1;
        return (int)(mixed ^ (mixed >> 15));
    }
}
