using Topology;

namespace Papers.Transactions;

/// <summary>A guarded receive as a library function, where <c>ReceiveEvent(accept)</c> needs the channel's help.</summary>
public static class GuardedReceive
{
    /// <summary>The event, but only with a result that <paramref name="accept"/> accepts. A refused message is not taken.</summary>
    /// <remarks>A wrap cannot do this: by the time that it sees a message, the message has been taken.</remarks>
    public static ChanEvent<T> Where<T>(this ChanEvent<T> source, Func<T, bool> accept) =>
        source.Then(result => accept(result) ? ChanEvent.Always(result) : ChanEvent.Never<T>());
}
