using Topology.Events;

namespace Topology.Transactions;

/// <summary>Logan's <c>thenEvt</c>. <see cref="Search"/> describes how it is carried out.</summary>
internal sealed class ThenEvent<T, TResult>(ChanEvent<T> first, Func<T, ChanEvent<TResult>> next) : ChanEvent<TResult>
{
    private protected override void AddTo(FlatEvent flat, Wrapper? wrapper) => flat.AddPart(first, new Continuation(wrapper, next));

    private sealed class Continuation(Wrapper? outer, Func<T, ChanEvent<TResult>> next) : ThenWrapper(outer)
    {
        public override IEvent MakeNext() =>
            next(ResultSlot<T>.Take()) ?? throw new InvalidOperationException("The function given to Then returned null.");
    }
}

/// <summary>Marks where a result turns into the next event. The wrappers around it apply to that event's result.</summary>
internal abstract class ThenWrapper(Wrapper? outer) : Wrapper(outer, isThen: true)
{
    /// <summary>Calls the user's function on the result in the slot.</summary>
    public abstract IEvent MakeNext();
}
