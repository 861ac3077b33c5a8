using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

// Taking and releasing the lock, and what must happen at those two moments.
internal abstract partial class LockedChan<T>
{
    /// <summary>The lock. A fast path may take it directly, without freezing anything, to keep the locked algorithm out.</summary>
    protected Latch Latch;

    /// <summary>Takes the lock until the result is disposed.</summary>
    internal LockScope Hold()
    {
        Enter();
        return new LockScope(this);
    }

    /// <summary>Takes the lock and freezes the fast paths.</summary>
    internal void Enter()
    {
        Latch.Enter();
        Freeze();
    }

    /// <summary>Releases the lock.</summary>
    /// <returns>The operations finished meanwhile, which the caller must pass to <see cref="Notify"/> once it holds no lock.</returns>
    internal Offer<T>? Exit()
    {
        if (IsCompleted)
        {
            CloseIfDrained();
        }

        var finished = Queues.TakeFinished();
        Thaw();
        Latch.Exit();
        return finished;
    }

    internal void Notify(Offer<T>? finished)
    {
        // First, so that whoever learns that the channel has ended finds its completion task done.
        if (Volatile.Read(ref _isDrained))
        {
            PublishCompletion();
        }

        while (finished is not null)
        {
            var next = finished.Next;
            finished.Next = null;
            finished.Wake();
            finished = next;
        }
    }

    /// <summary>Stops the fast paths, and moves the waiters that they parked into the queues.</summary>
    protected virtual void Freeze()
    {
    }

    /// <summary>Reopens those fast paths that are safe now.</summary>
    protected virtual void Thaw()
    {
    }

    internal readonly ref struct LockScope(LockedChan<T> channel)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Dispose() => channel.Notify(channel.Exit());
    }
}
