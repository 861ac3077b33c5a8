// The serializer runs the iterator in Page.Items on another task while Main reads.
using System.Threading.Channels;
using System.Text.Json;
var c = Channel.CreateUnbounded<int>(); // expect: senders=none|unknown receivers=many|unknown
var json = Task.Run(() => JsonSerializer.Serialize(new Page { Items = Drain(c.Reader) }));
await c.Reader.ReadAsync();
static IEnumerable<int> Drain(ChannelReader<int> r) { while (r.TryRead(out var n)) yield return n; }
sealed class Page { public IEnumerable<int>? Items { get; init; } }
