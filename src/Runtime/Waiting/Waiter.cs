using System.Runtime.ExceptionServices;
using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>A plain operation that has to wait, and the source of its <see cref="ValueTask"/>.</summary>
/// <remarks>
/// <para>
/// Two parties share the state word. The caller adds Cancellable, Awaited or Blocked, each after writing the field that
/// the flag announces. The owner of the offer adds Done, after which it touches only the continuation. Each uses
/// compare-and-swap, so whoever comes second sees the other's flag and acts on it: no wake-up is lost.
/// </para>
/// <para>
/// Fetching the result recycles the waiter, into its channel on a single side and into a cache of the thread otherwise.
/// Until then it is in neither, so a task that is dropped or awaited late costs one allocation and harms nothing.
/// </para>
/// </remarks>
internal class Waiter<T>(Role role) : Offer<T>(role), IValueTaskSource, IValueTaskSource<T>, IResumable
{
    private const int Done = 1;
    private const int Awaited = 2;
    private const int Blocked = 4;
    private const int Cancellable = 8;

    [ThreadStatic]
    private static ByRole<Waiter<T>?> _cache;

    private int _state;
    private short _version;
    private Chan<T>? _channel;
    private Continuation _continuation;
    private bool _holdsContinuation;
    private CancellationTokenRegistration _registration;

    // A cancellation callback may still be on its way to this waiter, and must not find another operation in it.
    private bool _isRetired;

    /// <summary>Whether a channel completed with an <see cref="OperationCanceledException"/> cancels this operation, as a built-in one does.</summary>
    public bool PassesCancellation { get; set; }

    public ValueTask Sent => new(this, _version);

    public ValueTask<T> Received => new(this, _version);

    /// <summary>Ends when a receive does, and leaves its result for <see cref="TryFetch"/>.</summary>
    public ValueTask Finished => new(this, _version);

    public bool IsClosed => IsDone && Outcome == Outcome.Closed;

    protected short Version => _version;

    private bool IsDone => (Volatile.Read(ref _state) & Done) != 0;

    public static Waiter<T> Rent(Role role, Chan<T> channel)
    {
        ref var cached = ref _cache[(int)role];
        var waiter = cached ?? (role is Role.Send or Role.Receive ? new Waiter<T>(role) : new Watcher<T>(role));
        cached = null;
        waiter._channel = channel;
        return waiter;
    }

    /// <summary>Lets a token cancel the operation.</summary>
    public Waiter<T> CancelOn(CancellationToken token)
    {
        if (token.CanBeCanceled && !IsDone)
        {
            _registration = token.UnsafeRegister(static (waiter, token) => ((Waiter<T>)waiter!).Cancel(new OperationCanceledException(token)), this);
            if (!TryAnnounce(Cancellable))
            {
                Unregister();
            }
        }

        return this;
    }

    public sealed override void Wake()
    {
        if (Role == Role.Send)
        {
            Item = default!;
        }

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
                QueueContinuation();
                return;
            }
        }
        while (Interlocked.CompareExchange(ref _state, state | Done, state) != state);

        if ((state & Blocked) != 0)
        {
            Pulse();
        }
    }

    /// <summary>Blocks the thread until the operation ends, and fetches its result. No other thread is needed to wake it.</summary>
    public T Block()
    {
        try
        {
            Sleep();
        }
        catch (ThreadInterruptedException interruption)
        {
            // Left in the channel, the waiter would swallow a message. If it has one already, the interruption waits its turn.
            Cancel(interruption);
            Sleep();
            if (Error != interruption)
            {
                Thread.CurrentThread.Interrupt();
            }
        }

        return GetResult(_version);
    }

    /// <summary>Fetches the result, and throws the error that the channel was completed with as it is.</summary>
    /// <returns>False if the channel was completed without an error.</returns>
    public bool TryFetch(out T value)
    {
        var (succeeded, error) = (Outcome == Outcome.Succeeded, Error);
        value = Item;
        Recycle();
        if (error is not null)
        {
            ExceptionDispatchInfo.Throw(error);
        }

        return succeeded;
    }

    public T GetResult(short token)
    {
        CheckDone(token);
        if (Outcome != Outcome.Succeeded && !IsCancelled)
        {
            Error = Failure();
        }

        TryFetch(out var value);
        return value;
    }

    void IValueTaskSource.GetResult(short token)
    {
        if (Role == Role.Send)
        {
            GetResult(token);
        }
    }

    public ValueTaskSourceStatus GetStatus(short token)
    {
        CheckVersion(token);
        return !IsDone ? ValueTaskSourceStatus.Pending
            : Outcome == Outcome.Succeeded || (Error is null && Role is Role.WatchSend or Role.WatchReceive) ? ValueTaskSourceStatus.Succeeded
            : IsCancelled ? ValueTaskSourceStatus.Canceled
            : ValueTaskSourceStatus.Faulted;
    }

    public void OnCompleted(Action<object?> continuation, object? state, short token, ValueTaskSourceOnCompletedFlags flags)
    {
        CheckVersion(token);
        if ((Volatile.Read(ref _state) & Awaited) != 0)
        {
            throw Misused();
        }

        _continuation = new Continuation(continuation, state, flags);
        _holdsContinuation = true;
        if (!TryAnnounce(Awaited))
        {
            QueueContinuation();
        }
    }

    void IThreadPoolWorkItem.Execute() => Relay.Run(this);

    void IResumable.Resume() => TakeContinuation().Run();

    /// <summary>Makes the waiter available to another operation. No channel holds it any more.</summary>
    public void Recycle()
    {
        _version++;
        Item = default!;
        if (_isRetired || Volatile.Read(ref _holdsContinuation))
        {
            return;
        }

        (Outcome, Error, Next, PassesCancellation) = (Outcome.Succeeded, null, null, false);
        _state = 0;
        if (!_channel!.TryKeep(this))
        {
            _channel = null;
            _cache[(int)Role] = this;
        }
    }

    protected void CheckDone(short token)
    {
        CheckVersion(token);
        if (!IsDone)
        {
            throw new InvalidOperationException("The operation has not completed. Await it, or use the blocking Send or Receive.");
        }
    }

    private bool IsCancelled => Error is OperationCanceledException && (Outcome == Outcome.Failed || PassesCancellation);

    private static InvalidOperationException Misused() => new("A ValueTask can be awaited only once. Call AsTask to use its result more often.");

    private void CheckVersion(short token)
    {
        if (token != _version)
        {
            throw Misused();
        }
    }

    /// <returns>False if the operation is done, so that its owner will never see the flag.</returns>
    private bool TryAnnounce(int flag) => (Interlocked.Or(ref _state, flag) & Done) == 0;

    private void QueueContinuation()
    {
        if (_continuation.IsForPool)
        {
            Relay.Queue(this);
        }
        else
        {
            TakeContinuation().Post();
        }
    }

    private Continuation TakeContinuation()
    {
        var continuation = _continuation;
        _continuation = default;
        Volatile.Write(ref _holdsContinuation, false);
        return continuation;
    }

    private void Cancel(Exception reason) => _channel!.Locked.Cancel(this, reason);

    private void Unregister()
    {
        _isRetired |= _registration != default && !_registration.Unregister();
        _registration = default;
    }

    private void Pulse()
    {
        try
        {
            lock (this)
            {
                Monitor.Pulse(this);
            }
        }
        catch (ThreadInterruptedException)
        {
            // The message has passed, so the sleeper must hear of it. The interruption waits its turn.
            Pulse();
            Thread.CurrentThread.Interrupt();
        }
    }

    private void Sleep()
    {
        var spinner = default(SpinWait);
        while (!IsDone && !spinner.NextSpinWillYield)
        {
            spinner.SpinOnce();
        }

        if (!IsDone && TryAnnounce(Blocked))
        {
            lock (this)
            {
                while (!IsDone)
                {
                    Monitor.Wait(this);
                }
            }
        }
    }
}
