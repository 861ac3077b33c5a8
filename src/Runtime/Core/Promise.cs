namespace Topology.Core;

/// <summary>What the creator of a channel said about its use.</summary>
[Flags]
internal enum Promise : byte
{
    None = 0,
    SingleSender = 1,
    SingleReceiver = 2,
    OneSend = 4,

    /// <summary>Marks a drop-in. An operation that contradicts the other flags clears them instead of throwing.</summary>
    Widens = 8,
}
