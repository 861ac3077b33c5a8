using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>A rendezvous between a single side and a crowd.</summary>
/// <remarks>
/// The crowd stacks up at the door, newest on top. The single side takes the whole stack at once, turns it into a line,
/// oldest first, and serves the line with one uncontended compare-and-swap each. Only the single side ever fills the
/// line, so it cannot be fooled by a waiter that left and came back, and it parks only when the line is empty.
/// </remarks>
internal abstract class CrowdRendezvous<T>(Promise promise) : DoorRendezvous<T>(promise)
{
    // Null, frozen, or members of the crowd who came before all those at the door.
    private Offer<T>? _line;

    protected sealed override void Freeze()
    {
        // The door first: a single side that is turned away from a frozen line must not find room to park.
        var latecomers = Offer<T>.Reverse(Seize(ref Door));
        Adopt(Seize(ref _line));
        Adopt(latecomers);
    }

    protected sealed override void Thaw()
    {
        if (!HasQueued && !IsCompleted)
        {
            Volatile.Write(ref _line, null);
            base.Thaw();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step SendToCrowd(T value) => MeetCrowd(Role.Send, out var step) is { } receiver ? Give(receiver, value) : step;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected Step ReceiveFromCrowd(out T value)
    {
        value = default!;
        return MeetCrowd(Role.Receive, out var step) is { } sender ? Take(sender, out value) : step;
    }

    /// <summary>Takes the member of the crowd that has waited longest.</summary>
    /// <param name="role">The caller's.</param>
    /// <param name="otherwise">Why not, if the result is null.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Offer<T>? MeetCrowd(Role role, out Step otherwise)
    {
        otherwise = Step.Diverted;
        if (Volatile.Read(ref _line) is { } oldest)
        {
            if (oldest.Role == Role.Frozen || Interlocked.CompareExchange(ref _line, oldest.Next, oldest) != oldest)
            {
                return null;
            }

            oldest.Next = null;
            return oldest;
        }

        if (Volatile.Read(ref Door) is not null)
        {
            return LineUp(role.Partner());
        }

        otherwise = Step.NotReady;
        return null;
    }

    /// <summary>Moves the crowd from the door to the line, except for its oldest member, which is returned.</summary>
    private Offer<T>? LineUp(Role crowd)
    {
        // On their way the waiters are in neither place, where a cancellation or completion would miss them.
        Latch.Enter();
        Offer<T>? oldest = null;
        if (Volatile.Read(ref _line) is null && Volatile.Read(ref Door)?.Role == crowd)
        {
            oldest = Offer<T>.Reverse(Interlocked.Exchange(ref Door, null))!;
            Volatile.Write(ref _line, oldest.Next);
            oldest.Next = null;
        }

        Latch.Exit();
        return oldest;
    }
}
