namespace Papers.Monitors;

/// <summary><c>Chan.Create&lt;T&gt;(1)</c> as a monitor.</summary>
public sealed class OnePlaceBuffer<T> : IBuffer<T>
{
    private readonly Guarded<(bool IsFull, T Value)> _place = new(default);

    public void Put(T value) => _place.When(place => !place.IsFull, _ => (true, value));

    public T Take() => _place.When(place => place.IsFull, _ => default).Value;
}
