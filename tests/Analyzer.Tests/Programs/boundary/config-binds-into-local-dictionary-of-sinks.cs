using System.Threading.Channels;
var config = new ConfigurationBuilder().AddInMemoryCollection(new Dictionary<string, string> { ["Name"] = "a", ["Items:0:Name"] = "b", ["Items:1:Name"] = "c" }).Build(); var sinks = new Dictionary<string, Sink> { ["console"] = new Sink("console") }; config.GetSection("Items").Bind(sinks); await Task.Delay(200);
sealed class Sink { public Sink(string name, Uri endpoint = null) { Name = name; _ = Bus.Pump(); } public string Name { get; } public Uri Endpoint { get; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
