using System.Runtime.CompilerServices;
using Topology.Waiting;

namespace Topology.Core;

internal static class Promises
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSingle(this Promise promise, Role role) =>
        (promise & (role.IsSending() ? Promise.SingleSender : Promise.SingleReceiver)) != 0;

    public static InvalidOperationException Overlap(Role role) => new(role.IsSending()
        ? "Two sends are in flight together on a channel created for a single sender. "
            + "Await each send before the next, or create the channel with Chan.CreateFanIn or Chan.Create."
        : "Two receives are in flight together on a channel created for a single receiver. "
            + "Await each receive before the next, or create the channel with Chan.CreateFanOut or Chan.Create.");

    public static InvalidOperationException SecondSend() => new(
        "A second send was attempted on a one-shot channel. Create it with Chan.CreateOneToOne or Chan.Create to send more than once.");
}
