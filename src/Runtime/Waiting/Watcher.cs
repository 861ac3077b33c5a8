using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>A pending <c>WaitToReadAsync</c> or <c>WaitToWriteAsync</c>. It passes no message.</summary>
internal sealed class Watcher<T>(Role role) : Waiter<T>(role), IValueTaskSource<bool>
{
    public ValueTask<bool> Ready => new(this, Version);

    bool IValueTaskSource<bool>.GetResult(short token)
    {
        CheckDone(token);
        return TryFetch(out _);
    }
}
