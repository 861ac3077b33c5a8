using System.Threading.Tasks.Sources;

namespace Topology.Waiting;

/// <summary>Waits until a send or a receive could proceed (true) or never will (false), and takes nothing.</summary>
internal sealed class Watcher<T>(Role role) : Waiter<T>(role), IValueTaskSource<bool>
{
    public ValueTask<bool> Ready => new(this, Version);

    bool IValueTaskSource<bool>.GetResult(short token)
    {
        CheckDone(token);
        return TryFetch(out _);
    }
}
