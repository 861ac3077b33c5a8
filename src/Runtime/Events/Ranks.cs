namespace Topology.Events;

/// <summary>Numbers channels and syncs, so that whoever must hold several takes them in the same order and cannot deadlock.</summary>
internal static class Ranks
{
    private static long _last;

    public static long Next() => Interlocked.Increment(ref _last);

    /// <summary>The number in <paramref name="rank"/>, which is 0 until it is first asked for.</summary>
    public static long Of(ref long rank)
    {
        if (Volatile.Read(ref rank) == 0)
        {
            Interlocked.CompareExchange(ref rank, Next(), 0);
        }

        return Volatile.Read(ref rank);
    }
}
