using System.Collections.Concurrent;
using System.Threading.Channels;

public sealed class Broadcast
{
    private readonly ConcurrentDictionary<Guid, Channel<int>> _subscribers = new();

    public async IAsyncEnumerable<int> ListenAsync(Guid id)
    {
        var channel = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=single
        _subscribers[id] = channel;
        try { await foreach (var item in channel.Reader.ReadAllAsync()) yield return item; }
        finally { _subscribers.TryRemove(id, out _); }
    }

    public void Publish() { foreach (var (_, channel) in _subscribers) channel.Writer.TryWrite(1); }
    public void Close() { foreach (var channel in _subscribers.Values.ToArray()) channel.Writer.Complete(); }
}

public sealed class Nested
{
    private static readonly object s_gate = new();
    private static readonly Dictionary<string, List<Channel<int>>> s_topics = new(StringComparer.Ordinal);

    public void Listen(string topic)
    {
        var channel = Channel.CreateUnbounded<int>(); // expect: senders=single receivers=unknown
        if (!s_topics.TryGetValue(topic, out var listeners)) s_topics.Add(topic, listeners = new());
        listeners.Add(channel);
    }

    public void Publish(string topic) { lock (s_gate) foreach (var channel in s_topics[topic]) channel.Writer.TryWrite(1); }
    public void Steal() { foreach (var topic in s_topics) topic.Value[0].Reader.TryRead(out _); }
}

public sealed class Exposed
{
    private readonly List<Channel<int>> _shown = [], _queried = [], _copied = [];
    private readonly Channel<int>[] _sliced = new Channel<int>[2];
    public IReadOnlyList<Channel<int>> All => _shown;
    public object Query() => _queried.Where(_ => true);
    public Channel<int>[] Copy() => _copied.ToArray();
    public Channel<int>[] Slice() => _sliced[1..];

    public void Add(List<Channel<int>> given)
    {
        _shown.Add(Channel.CreateUnbounded<int>()); // expect: senders=unknown receivers=unknown
        _queried.Add(Channel.CreateUnbounded<int>()); // expect: senders=unknown receivers=unknown
        _copied.Add(Channel.CreateUnbounded<int>()); // expect: senders=unknown receivers=unknown
        _sliced[1] = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
        given.Add(Channel.CreateUnbounded<int>()); // expect: senders=unknown receivers=unknown
    }
}
