using System.Threading.Channels;
using System.Text.Json;
using System.Text.Json.Serialization;
_ = new Leaf();
await foreach (var e in new StringContent("""[{"leaf":{}}]""").ReadFromJsonAsAsyncEnumerable<Env>()) { }
class Env { public Leaf Leaf { get; set; } }
sealed class Leaf { public Leaf() { _ = Bus.Pump(); } public string Name { get; set; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
