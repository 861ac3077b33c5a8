using System.Threading.Channels;
using System.Text.Json;
using System.Text.Json.Serialization;
var s = new Starter(); JsonSerializerOptions.Default.GetTypeInfo(s.GetType()).CreateObject();
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
