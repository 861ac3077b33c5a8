using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

/// <summary>The algorithm behind every kind: queues of waiting operations under one lock.</summary>
/// <remarks>
/// <para>
/// Taking the lock also <em>freezes</em> the kind's fast paths, which then divert to the lock. The holder therefore sees
/// a channel that nobody else changes, and each operation takes effect while it is held. The fast paths thaw when the
/// lock is released with nobody queued, so no fast path ever has to wake a queued operation or can overtake one.
/// </para>
/// <para>
/// Between two holders: a sender is queued only if the channel cannot take its message, a receiver only if it refuses
/// every message that it could take, and after completion no sender is queued. An operation that the holder finishes is
/// woken after the release, because waking can run foreign code.
/// </para>
/// </remarks>
internal abstract partial class LockedChan<T>(Promise promise) : Chan<T>
{
    private Latch _latch;
    private ByRole<OfferQueue<T>> _queues;
    private int _queued;
    private Offer<T>? _firstFinished;
    private Offer<T>? _lastFinished;
    private bool _hasTakenMessage;

    // The waiters of single sides, while they are not in use.
    private ByRole<Waiter<T>?> _idle;

    internal sealed override Promise Promise => promise;

    internal sealed override LockedChan<T> Locked => this;

    /// <summary>The number of buffered messages.</summary>
    internal virtual int Count
    {
        get
        {
            using var hold = Hold();
            return (int)Math.Min(Buffered, int.MaxValue);
        }
    }

    protected bool HasQueued => _queued != 0;

    // The members from here to Thaw are used only with the lock held.
    protected abstract long Buffered { get; }

    protected abstract bool CanSend { get; }

    protected abstract bool CanReceive { get; }

    /// <summary>Hands a message to a queued receiver or to the buffer, if either will have it.</summary>
    protected abstract bool TryPut(T value);

    protected abstract bool TryTake(Func<T, bool>? accept, out T value);

    protected abstract bool TryLook(out T value);

    /// <summary>Tells watchers what they learn from an operation having been queued.</summary>
    protected virtual void OnQueued(Role role)
    {
    }

    /// <summary>Stops the fast paths, and moves the waiters that they parked into the queues.</summary>
    protected virtual void Freeze()
    {
    }

    /// <summary>Reopens those fast paths that are safe now.</summary>
    protected virtual void Thaw()
    {
    }

    internal sealed override bool TrySendSlow(T value)
    {
        using var hold = Hold();
        CheckPromise(Role.Send);
        return TrySendLocked(value);
    }

    internal sealed override bool TryReceiveSlow(out T value)
    {
        using var hold = Hold();
        CheckPromise(Role.Receive);
        return TryTake(accept: null, out value);
    }

    internal override Waiter<T>? SendOrPark(T value)
    {
        using var hold = Hold();
        CheckPromise(Role.Send);
        return TrySendLocked(value) ? null : Park(Role.Send, value);
    }

    internal override Waiter<T>? ReceiveOrPark(out T value)
    {
        using var hold = Hold();
        CheckPromise(Role.Receive);
        return TryTake(accept: null, out value) ? null : Park(Role.Receive, default!);
    }

    internal override Watcher<T>? Watch(Role role)
    {
        using var hold = Hold();
        CheckPromise(role);
        var ready = role.IsSending() ? !IsCompleted && CanSend : CanReceive;
        return ready ? null : (Watcher<T>)Park(role, default!);
    }

    internal override bool TryPeek(out T value)
    {
        using var hold = Hold();
        CheckPromise(Role.Receive);
        return TryLook(out value);
    }

    /// <summary>Fails a waiter, unless a partner or completion has got to it first.</summary>
    internal void Cancel(Waiter<T> waiter, Exception reason)
    {
        using var hold = Hold();
        if (waiter.IsQueued)
        {
            Finish(waiter, Outcome.Failed, reason);
        }
    }

    internal sealed override bool TryKeep(Waiter<T> waiter)
    {
        if (!promise.IsSingle(waiter.Role))
        {
            return false;
        }

        Volatile.Write(ref _idle[(int)waiter.Role], waiter);
        return true;
    }

    /// <summary>Takes the lock until the result is disposed.</summary>
    internal Holding Hold()
    {
        Enter();
        return new Holding(this);
    }

    /// <summary>Queues an operation that cannot proceed. The lock is held.</summary>
    internal void Enqueue(Offer<T> offer)
    {
        _queues[(int)offer.Role].Add(offer);
        _queued++;
        OnQueued(offer.Role);
    }

    /// <summary>Records that a one-shot channel's send has happened. The lock is held.</summary>
    internal void MarkMessageTaken() => _hasTakenMessage = true;

    /// <summary>Sends if that needs no waiting. The lock is held.</summary>
    internal bool TrySendLocked(T value)
    {
        if (IsCompleted || !TryPut(value))
        {
            return false;
        }

        MarkMessageTaken();
        return true;
    }

    /// <summary>Throws if an operation that starts now overlaps a queued one against the promise. The lock is held.</summary>
    internal void CheckPromise(Role role)
    {
        if (HasQueued && promise.IsSingle(role) && (First(role) ?? First(role.Twin())) is not null)
        {
            throw Promises.Overlap(role);
        }

        if (role == Role.Send && (promise & Promise.OneSend) != 0 && (_hasTakenMessage || First(Role.Send) is not null))
        {
            throw Promises.SecondSend();
        }
    }

    protected Waiter<T> Rent(Role role, T item)
    {
        var waiter = (promise.IsSingle(role) ? Interlocked.Exchange(ref _idle[(int)role], null) : null) ?? Waiter<T>.Rent(role, this);
        waiter.Item = item;
        return waiter;
    }

    /// <summary>Takes the lock alone, for a fast path that only has to keep <see cref="Freeze"/> out.</summary>
    protected ref Latch Latch => ref _latch;

    protected Offer<T>? First(Role role) => _queues[(int)role].First;

    /// <summary>The oldest queued operation of a role whose sync has not been decided elsewhere.</summary>
    protected Offer<T>? FirstLive(Role role)
    {
        var offer = First(role);
        while (offer is { IsLive: false })
        {
            offer = offer.Next;
        }

        return offer;
    }

    /// <summary>Finishes the oldest queued receiver that accepts a message.</summary>
    protected bool TryHandToReceiver(T value)
    {
        for (Offer<T>? receiver = First(Role.Receive), next; receiver is not null; receiver = next)
        {
            next = receiver.Next;
            if (receiver.IsLive && Accepts(receiver, value) && receiver.TryClaim())
            {
                receiver.Item = value;
                Finish(receiver, Outcome.Succeeded);
                return true;
            }
        }

        return false;
    }

    /// <summary>Finishes the oldest queued sender whose message is accepted.</summary>
    protected bool TryTakeFromSender(Func<T, bool>? accept, out T value)
    {
        for (var sender = First(Role.Send); sender is not null; sender = sender.Next)
        {
            if (sender.IsLive && (accept is null || accept(sender.Item)) && sender.TryClaim())
            {
                value = sender.Item;
                Finish(sender, Outcome.Succeeded);
                MarkMessageTaken();
                return true;
            }
        }

        value = default!;
        return false;
    }

    protected void FinishAll(Role role, Outcome outcome, Exception? error = null)
    {
        for (Offer<T>? offer = First(role), next; offer is not null; offer = next)
        {
            next = offer.Next;
            if (offer.TryClaim())
            {
                Finish(offer, outcome, error);
            }
        }
    }

    private bool Accepts(Offer<T> receiver, T value)
    {
        if (receiver.Accept is not { } accept)
        {
            return true;
        }

        try
        {
            return accept(value);
        }
        catch (Exception error)
        {
            // The test belongs to the receiver: the sender that happens to run it carries on.
            if (receiver.TryClaim())
            {
                Finish(receiver, Outcome.Failed, error);
            }

            return false;
        }
    }

    private Waiter<T> Park(Role role, T item)
    {
        var waiter = Rent(role, item);
        Enqueue(waiter);
        if (IsClosedTo(role))
        {
            Finish(waiter, Outcome.Closed, _error);
        }

        return waiter;
    }

    private void Dequeue(Offer<T> offer)
    {
        _queues[(int)offer.Role].Remove(offer);
        _queued--;
    }

    private void Finish(Offer<T> offer, Outcome outcome, Exception? error = null)
    {
        Dequeue(offer);
        offer.Outcome = outcome;
        offer.Error = error;
        if (_lastFinished is null)
        {
            _firstFinished = offer;
        }
        else
        {
            _lastFinished.Next = offer;
        }

        _lastFinished = offer;
    }

    /// <summary>Takes the lock and freezes the fast paths.</summary>
    internal void Enter()
    {
        _latch.Enter();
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

        var finished = _firstFinished;
        _firstFinished = _lastFinished = null;
        Thaw();
        _latch.Exit();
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

    internal readonly ref struct Holding(LockedChan<T> channel)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Dispose() => channel.Notify(channel.Exit());
    }
}
