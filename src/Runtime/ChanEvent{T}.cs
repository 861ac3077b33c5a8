using System.Threading.Channels;
using Topology.Events;

namespace Topology;

/// <summary>A description of a communication. It is immutable and does nothing by itself: each sync is a fresh attempt.</summary>
/// <typeparam name="T">What the event yields.</typeparam>
public abstract class ChanEvent<T> : IEvent
{
    private Expansion? _reusable;

    private protected ChanEvent()
    {
    }

    /// <summary>This event, with its result passed through a function.</summary>
    /// <param name="after">Runs in the sync that chose this event, once the other offers are withdrawn.</param>
    public ChanEvent<TResult> Wrap<TResult>(Func<T, TResult> after)
    {
        ArgumentNullException.ThrowIfNull(after);
        return new WrapEvent<T, TResult>(this, value => new ValueTask<TResult>(after(value)));
    }

    /// <summary>This event, with its result passed through an asynchronous function.</summary>
    /// <inheritdoc cref="Wrap"/>
    public ChanEvent<TResult> WrapAsync<TResult>(Func<T, ValueTask<TResult>> after)
    {
        ArgumentNullException.ThrowIfNull(after);
        return new WrapEvent<T, TResult>(this, after);
    }

    /// <summary>
    /// This event, with an action for when a sync ends without choosing it: another won, or the sync was cancelled or failed.
    /// </summary>
    /// <param name="onAbort">Started on the thread pool and not waited for. Its exception is an unobserved task exception.</param>
    public ChanEvent<T> WrapAbort(Action onAbort)
    {
        ArgumentNullException.ThrowIfNull(onAbort);
        return new AbortEvent<T>(this, onAbort);
    }

    /// <summary>Waits until the event happens.</summary>
    /// <param name="cancellationToken">Ends the wait. A sync that is cancelled has sent and taken nothing.</param>
    /// <exception cref="ChannelClosedException">The branch that was chosen is on a completed channel.</exception>
    public async ValueTask<T> SyncAsync(CancellationToken cancellationToken = default)
    {
        var expansion = Flatten();
        if (!expansion.TryHappenAtOnce(cancellationToken, out var chosen))
        {
            var sync = expansion.RentSync();
            await sync.WaitAsync(cancellationToken).ConfigureAwait(false);
            chosen = sync.End();
        }

        var result = chosen.Result;
        for (var scope = chosen.Scope; scope is not null; scope = scope.Outer)
        {
            result = await scope.LeaveAsync(result).ConfigureAwait(false);
        }

        return (T)result!;
    }

    /// <summary>Blocks the thread until the event happens. Wrap functions start on this thread.</summary>
    /// <inheritdoc cref="SyncAsync"/>
    public T Sync(CancellationToken cancellationToken = default)
    {
        var expansion = Flatten();
        if (!expansion.TryHappenAtOnce(cancellationToken, out var chosen))
        {
            var sync = expansion.RentSync();
            sync.Block(cancellationToken);
            chosen = sync.End();
        }

        var result = chosen.Result;
        for (var scope = chosen.Scope; scope is not null; scope = scope.Outer)
        {
            var leaving = scope.LeaveAsync(result);
            result = leaving.IsCompleted ? leaving.Result : leaving.AsTask().GetAwaiter().GetResult();
        }

        return (T)result!;
    }

    void IEvent.Expand(Expansion expansion, Scope? scope) => Expand(expansion, scope);

    private protected abstract void Expand(Expansion expansion, Scope? scope);

    private Expansion Flatten()
    {
        var expansion = Volatile.Read(ref _reusable);
        if (expansion is null && (expansion = new Expansion(this)).IsReusable)
        {
            Volatile.Write(ref _reusable, expansion);
        }

        return expansion;
    }
}
