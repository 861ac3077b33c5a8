namespace Topology.Core;

/// <summary>What the creator of a channel said about its use.</summary>
[Flags]
internal enum Promise : byte
{
    None = 0,
    SingleSender = 1,
    SingleReceiver = 2,
    OneSend = 4,

    /// <summary>The other flags are only an expectation: an operation that contradicts them widens the channel instead of throwing.</summary>
    Widens = 8,
}
