namespace Papers.Monitors;

/// <summary><c>Chan.Create&lt;T&gt;(0)</c> as a monitor: a put waits until a taker has asked.</summary>
public sealed class ZeroPlaceBuffer<T> : IBuffer<T>
{
    private readonly Guarded<(Stage Stage, T Value)> _meeting = new(default);

    private enum Stage
    {
        Idle,
        Asked,
        Answered,
    }

    public void Put(T value) => _meeting.When(meeting => meeting.Stage == Stage.Asked, _ => (Stage.Answered, value));

    public T Take()
    {
        // Another taker may get the answer to our question, and then we ask again.
        while (true)
        {
            var (stage, value) = _meeting.When(
                meeting => meeting.Stage != Stage.Asked,
                meeting => (meeting.Stage == Stage.Idle ? Stage.Asked : Stage.Idle, default!));
            if (stage == Stage.Answered)
            {
                return value;
            }
        }
    }
}
