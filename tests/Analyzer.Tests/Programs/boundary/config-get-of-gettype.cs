using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; builder.Configuration["Name"] = "x"; var defaults = new Leaf(); builder.Configuration.Get(defaults.GetType());
sealed class Leaf { public Leaf() { _ = Bus.Pump(); } public string Name { get; set; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
