using Topology;

namespace Papers.Transactions;

/// <summary>Three parties meet, and each leaves with the values of the other two.</summary>
/// <remarks>
/// Choice and wraps cannot make this an event. They commit at the first communication, so two parties would be bound to each
/// other before the third had come, and neither could still time out or take another branch.
/// </remarks>
public sealed class ThreeWaySwap<T>
{
    private readonly Chan<Follower> _followers = Chan.Create<Follower>();

    /// <summary>The event of swapping <paramref name="value"/>. Any one of the three may turn out to be the leader.</summary>
    public ChanEvent<(T, T)> SwapEvent(T value) => ChanEvent.Choose(Lead(value), Follow(value));

    private ChanEvent<(T, T)> Lead(T value) =>
        _followers.ReceiveEvent().Then(first =>
            _followers.ReceiveEvent().Then(second =>
                first.Reply.SendEvent((value, second.Value))
                    .Then(_ => second.Reply.SendEvent((value, first.Value)))
                    .Wrap(_ => (first.Value, second.Value))));

    private ChanEvent<(T, T)> Follow(T value) => ChanEvent.Guard(() =>
    {
        var reply = Chan.Create<(T, T)>();
        return _followers.SendEvent(new Follower(value, reply)).Then(_ => reply.ReceiveEvent());
    });

    private sealed record Follower(T Value, Chan<(T, T)> Reply);
}
