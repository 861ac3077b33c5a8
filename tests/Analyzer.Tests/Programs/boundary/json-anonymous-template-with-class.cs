using System.Threading.Channels;
using System.Text.Json;
using System.Text.Json.Serialization;
var shape = new { Sink = new Sink("x", null) }; var again = Like("{\"Sink\":{\"Name\":\"a\"}}", shape); await Task.Delay(200);
static T Like<T>(string json, T template) => JsonSerializer.Deserialize<T>(json);
sealed class Sink { public Sink(string name, Uri endpoint) { Name = name; _ = Bus.Pump(); } public string Name { get; } public Uri Endpoint { get; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
