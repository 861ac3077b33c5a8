using System.Runtime.CompilerServices;

namespace Topology.Core;

/// <summary>An endless row of slots, written and read in order, of which only the stretch in use is in memory.</summary>
/// <remarks>
/// The row is a list of arrays. They start small and double up to a full size; a few full-sized ones that have been read
/// are kept for reuse, so a steady flow allocates nothing and a burst leaves little behind. A side moves on to its next
/// segment only under the channel's lock; within a segment, the fast paths find their slots without it.
/// </remarks>
internal struct Segments<T>
{
    private const int FirstLength = 4;
    private const int MinFullLength = 64;
    private const int MaxFullLength = 1024;
    private const int MaxFullBytes = 16 * 1024;
    private const int MaxSpares = 4;

    private readonly int _fullLength;
    private Segment _writing;
    private Segment _reading;
    private Segment? _spare;
    private int _spares;

    public Segments(int capacity)
    {
        var affordable = Math.Max(FirstLength, MaxFullBytes / Unsafe.SizeOf<T>());
        _fullLength = Math.Min(Math.Clamp(capacity, MinFullLength, MaxFullLength), affordable);
        _writing = _reading = new Segment([]);
    }

    /// <summary>The slot at a position, or a null reference if it is beyond the segment being written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref T FindToWrite(long position) => ref _writing.Find(position);

    /// <summary>The slot at a position, or a null reference if it is beyond the segment being read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref T FindToRead(long position) => ref _reading.Find(position);

    /// <summary>The next slot to write. The lock is held.</summary>
    public ref T ReachToWrite(long position)
    {
        if (position == _writing.End)
        {
            var next = TakeSpare() ?? new Segment(new Slot[Math.Clamp(2 * _writing.Slots.Length, FirstLength, _fullLength)]);
            next.Start = position;
            _writing = _writing.Next = next;
        }

        return ref _writing.Slots[position - _writing.Start].Value;
    }

    /// <summary>The next slot to read, which has been written. The lock is held.</summary>
    public ref T ReachToRead(long position)
    {
        if (position == _reading.End)
        {
            var used = _reading;
            _reading = used.Next!;
            used.Next = null;
            if (used.Slots.Length == _fullLength && _spares < MaxSpares)
            {
                (used.Next, _spare) = (_spare, used);
                _spares++;
            }
        }

        return ref _reading.Slots[position - _reading.Start].Value;
    }

    private Segment? TakeSpare()
    {
        var spare = _spare;
        if (spare is not null)
        {
            (_spare, spare.Next) = (spare.Next, null);
            _spares--;

            // Takes all its cache lines back from the reader's core at once. Otherwise sends would wait for them one by one.
            Array.Clear(spare.Slots);
        }

        return spare;
    }

    // An array of structs needs no covariance check on a store.
    private struct Slot
    {
        public T Value;
    }

    private sealed class Segment(Slot[] slots)
    {
        public readonly Slot[] Slots = slots;
        public long Start;
        public Segment? Next;

        public long End => Start + Slots.Length;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ref T Find(long position)
        {
            var slots = Slots;
            var index = (int)(position - Start);
            return ref (uint)index < (uint)slots.Length ? ref slots[index].Value : ref Unsafe.NullRef<T>();
        }
    }
}
