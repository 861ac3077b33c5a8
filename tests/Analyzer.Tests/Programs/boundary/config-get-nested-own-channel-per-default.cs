using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; builder.Configuration["Sinks:0:Name"] = "a"; builder.Configuration["Sinks:1:Name"] = "b";
var sinks = builder.Configuration.Get<Settings>()?.Sinks ?? [new Sink()];
class Settings { public List<Sink> Sinks { get; set; } }
class Sink { public string Name { get; set; } public Sink() { Bus.Jobs.Writer.TryWrite(1); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
}
