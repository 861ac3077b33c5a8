namespace Topology.Analyzer.Model;

internal static class Collections
{
    public static TValue GetOrAdd<TKey, TValue>(this Dictionary<TKey, TValue> table, TKey key, Func<TKey, TValue> make)
        where TKey : notnull
    {
        if (!table.TryGetValue(key, out var value))
        {
            table[key] = value = make(key);
        }

        return value;
    }

    public static TValue? Find<TKey, TValue>(this Dictionary<TKey, TValue> table, TKey key)
        where TKey : notnull
        where TValue : class? => table.TryGetValue(key, out var value) ? value : null;

    public static IEnumerable<T> FirstOfEach<T, TKey>(this IEnumerable<T> items, Func<T, TKey> key) =>
        items.GroupBy(key, (_, same) => same.First());

    /// <summary>How many of the distinct, sorted numbers are less than the bound.</summary>
    public static int CountBelow(this List<int> sorted, int bound) => sorted.BinarySearch(bound) is var found && found < 0 ? ~found : found;

    /// <summary>The first of the distinct, sorted numbers that is no less than the bound.</summary>
    public static int? FirstFrom(this List<int> sorted, int bound) =>
        sorted.CountBelow(bound) is var index && index < sorted.Count ? sorted[index] : null;

    /// <summary>The items and all that they lead to, each once, breadth first and lazily.</summary>
    public static IEnumerable<T> Reach<T>(this IEnumerable<T> start, Func<T, IEnumerable<T>> next, IEqualityComparer<T>? comparer = null)
    {
        var seen = new HashSet<T>(comparer);
        var queue = new Queue<T>();
        EnqueueNew(start, seen, queue);
        while (queue.Count > 0)
        {
            var item = queue.Dequeue();
            yield return item;
            EnqueueNew(next(item), seen, queue);
        }
    }

    private static void EnqueueNew<T>(IEnumerable<T> items, HashSet<T> seen, Queue<T> queue)
    {
        foreach (var item in items)
        {
            if (seen.Add(item))
            {
                queue.Enqueue(item);
            }
        }
    }
}

/// <summary>A queue that holds each item at most once at a time.</summary>
internal sealed class Worklist<T>
{
    private readonly Queue<T> _queue = new();
    private readonly HashSet<T> _queued = [];

    public void Add(T item)
    {
        if (_queued.Add(item))
        {
            _queue.Enqueue(item);
        }
    }

    /// <summary>Takes items until there are none, those added meanwhile included.</summary>
    public IEnumerable<T> Drain()
    {
        while (_queue.Count > 0)
        {
            var item = _queue.Dequeue();
            _queued.Remove(item);
            yield return item;
        }
    }
}

internal sealed class ByReference<T> : IEqualityComparer<T>
    where T : class
{
    public static ByReference<T> Comparer { get; } = new();

    public bool Equals(T x, T y) => ReferenceEquals(x, y);

    public int GetHashCode(T obj) => System.Runtime.CompilerServices.RuntimeHelpers.GetHashCode(obj);
}
