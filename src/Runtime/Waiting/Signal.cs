using System.Runtime.CompilerServices;
using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>An operation that waits on a <see cref="Signal"/> of its own.</summary>
internal interface IWaiting
{
    /// <summary>Ends the operation with an exception, unless something else has got to it first.</summary>
    bool TryCancel(Exception reason);
}

/// <summary>Tells a caller, whether it awaits or blocks, that its operation has ended.</summary>
/// <remarks>
/// Two parties share the state word. The caller adds Cancellable, Awaited or Blocked, each after writing the field that
/// the flag announces. Whoever ends the operation adds Done, after which it touches only the continuation. Each writes
/// atomically, so whoever comes second sees the other's flag and acts on it: no wake-up is lost.
/// </remarks>
internal struct Signal()
{
    private const int Done = 1;
    private const int Awaited = 2;
    private const int Blocked = 4;
    private const int Cancellable = 8;

    private readonly Continuation _continuation = new();
    private int _state;
    private CancellationTokenRegistration _registration;

    // Set when a cancellation callback may still run. The signal is then never reused, or the callback would cancel the next operation.
    private bool _isRetired;

    public readonly bool IsDone => (Volatile.Read(in _state) & Done) != 0;

    public readonly bool IsAwaited => (Volatile.Read(in _state) & Awaited) != 0;

    /// <summary>Lets a token cancel the operation until it is done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CancelOn(IWaiting owner, CancellationToken token)
    {
        if (token.CanBeCanceled && !IsDone)
        {
            Register(owner, token);
        }
    }

    /// <summary>Has a continuation queued once the operation is done.</summary>
    public void Await(Action<object?> callback, object? state, ValueTaskSourceOnCompletedFlags flags)
    {
        _continuation.Set(callback, state, flags);
        if (!TryAnnounce(Awaited))
        {
            _continuation.Queue();
        }
    }

    /// <summary>Blocks the thread until the operation is done. No third thread is needed to wake it.</summary>
    public void Block(IWaiting owner)
    {
        try
        {
            Sleep(owner);
        }
        catch (ThreadInterruptedException interruption)
        {
            // Left in a channel, the operation would swallow a message. If it has one already, return that and interrupt the next wait.
            var isCancelled = owner.TryCancel(interruption);
            Sleep(owner);
            if (!isCancelled)
            {
                Thread.CurrentThread.Interrupt();
            }
        }
    }

    /// <summary>Announces the result, which has been written. It is called once for each operation.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Set(IWaiting owner)
    {
        int state;
        do
        {
            state = Volatile.Read(ref _state);
            if ((state & Cancellable) != 0)
            {
                Unregister();
            }

            if ((state & Awaited) != 0)
            {
                // Nothing is announced after this flag, so there is no race left.
                Volatile.Write(ref _state, state | Done);
                _continuation.Queue();
                return;
            }
        }
        while (Interlocked.CompareExchange(ref _state, state | Done, state) != state);

        if ((state & Blocked) != 0)
        {
            Pulse(owner);
        }
    }

    /// <summary>Makes ready for another operation, unless a callback or a continuation of this one is still to run.</summary>
    public bool TryReset()
    {
        if (_isRetired || _continuation.IsSet)
        {
            return false;
        }

        _state = 0;
        return true;
    }

    private static void Pulse(object monitor)
    {
        try
        {
            lock (monitor)
            {
                Monitor.Pulse(monitor);
            }
        }
        catch (ThreadInterruptedException)
        {
            // The message has passed, so the blocked thread must be woken. The interruption is left to this thread's next wait.
            Pulse(monitor);
            Thread.CurrentThread.Interrupt();
        }
    }

    private void Sleep(object monitor)
    {
        var spinner = default(SpinWait);
        while (!IsDone && !spinner.NextSpinWillYield)
        {
            spinner.SpinOnce();
        }

        if (!IsDone && TryAnnounce(Blocked))
        {
            lock (monitor)
            {
                while (!IsDone)
                {
                    Monitor.Wait(monitor);
                }
            }
        }
    }

    /// <returns>False if the operation is done, so that whoever ended it will never see the flag.</returns>
    private bool TryAnnounce(int flag) => (Interlocked.Or(ref _state, flag) & Done) == 0;

    private void Register(IWaiting owner, CancellationToken token)
    {
        _registration = token.UnsafeRegister(
            static (owner, token) => ((IWaiting)owner!).TryCancel(new OperationCanceledException(token)), owner);
        if (!TryAnnounce(Cancellable))
        {
            Unregister();
        }
    }

    private void Unregister()
    {
        _isRetired |= _registration != default && !_registration.Unregister();
        _registration = default;
    }
}
