using System.Collections.Immutable;

namespace Papers.Monitors;

/// <summary><c>Chan.Create&lt;T&gt;(Chan.Unbounded)</c> as a monitor.</summary>
public sealed class QueueBuffer<T> : IBuffer<T>
{
    private readonly Guarded<ImmutableQueue<T>> _queue = new([]);

    public void Put(T value) => _queue.When(_ => true, queue => queue.Enqueue(value));

    public T Take() => _queue.When(queue => !queue.IsEmpty, queue => queue.Dequeue()).Peek();
}
