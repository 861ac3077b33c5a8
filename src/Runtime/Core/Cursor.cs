using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Topology.Core;

/// <summary>How far one side of a buffer has got, on a cache line of its own.</summary>
/// <remarks>
/// The word is a position and two flags, which exclude each other. <see cref="Busy"/>: one member of a side of many is
/// between its claim and its release, and only it may write the word. <see cref="Frozen"/>: only the holder of the
/// channel's lock may write it. With neither, it changes only by compare-and-swap.
/// </remarks>
[StructLayout(LayoutKind.Explicit, Size = 152)]
internal struct Cursor
{
    public const long Busy = 1;
    public const long Frozen = 2;

    /// <summary>What one message adds to the word.</summary>
    public const long Stride = 4;

    [FieldOffset(64)]
    public long Word;

    /// <summary>
    /// A position up to which this side may go without looking at the other. It belongs to whoever is operating on this
    /// side, and is safe however stale, since the other side only moves forward.
    /// </summary>
    [FieldOffset(72)]
    public long Limit;

    [FieldOffset(80)]
    public Patience Patience;

    public static long PositionOf(long word) => word >> 2;

    public static bool IsFrozen(long word) => (word & Frozen) != 0;

    /// <summary>Makes the cursor busy, unless it is frozen.</summary>
    /// <param name="word">The word as it was, which the caller releases by storing it or its successor.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryClaim(out long word)
    {
        word = Volatile.Read(ref Word);
        if ((word & (Busy | Frozen)) != 0 || Interlocked.CompareExchange(ref Word, word | Busy, word) != word)
        {
            word = Flag(Busy);
        }

        return !IsFrozen(word);
    }

    /// <returns>The position at which the cursor stands still.</returns>
    public long Freeze()
    {
        var word = Volatile.Read(ref Word);
        if (!IsFrozen(word) && ((word & Busy) != 0 || Interlocked.CompareExchange(ref Word, word | Frozen, word) != word))
        {
            word = Flag(Frozen);
        }

        return PositionOf(word);
    }

    /// <summary>Moves a frozen cursor to where the holder of the lock has got, and may thaw it.</summary>
    public void Publish(long position, bool frozen) => Volatile.Write(ref Word, (position * Stride) | (frozen ? Frozen : 0));

    /// <summary>Sets a flag once the word has none, or gives up if it is frozen.</summary>
    private long Flag(long flag)
    {
        var backoff = default(Backoff);
        while (true)
        {
            var word = Volatile.Read(ref Word);
            if (IsFrozen(word) || ((word & Busy) == 0 && Interlocked.CompareExchange(ref Word, word | flag, word) == word))
            {
                return word;
            }

            backoff.Pause();
        }
    }
}
