using System.Runtime.CompilerServices;

namespace Topology.Waiting;

/// <summary>What a waiting operation waits for. The low bit is its side.</summary>
internal enum Role : byte
{
    Send,
    Receive,

    /// <summary>To learn that a send could proceed.</summary>
    WatchSend,

    /// <summary>To learn that a receive could proceed.</summary>
    WatchReceive,

    /// <summary>Not an operation: the mark that closes a fast path.</summary>
    Frozen,
}

internal static class Roles
{
    public static bool IsSending(this Role role) => ((int)role & 1) == 0;

    /// <summary>The same role on the other side.</summary>
    public static Role Partner(this Role role) => (Role)((int)role ^ 1);

    /// <summary>The other role on the same side.</summary>
    public static Role OtherOnSameSide(this Role role) => (Role)((int)role ^ 2);
}

/// <summary>One value for each role of an operation.</summary>
[InlineArray(4)]
internal struct ByRole<TValue>
{
    private TValue _first;
}
