using System.Threading.Channels;
var services = new ServiceCollection(); services.AddSingleton<IPlug, Plug>();
foreach (var t in typeof(Marker).Assembly.GetTypes().Where(t => t.IsClass && !t.IsAbstract)) { if (typeof(IMark).IsAssignableFrom(t)) services.AddSingleton(t); else services.AddTransient(t); }
var sp = services.BuildServiceProvider(); sp.GetRequiredService<Plug>(); sp.GetRequiredService<IPlug>();
interface IPlug;
interface IMark;
sealed class Plug : IPlug { public Plug() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
sealed class Marker;
