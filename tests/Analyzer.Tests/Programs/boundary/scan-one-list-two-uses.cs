using System.Threading.Channels;
var services = new ServiceCollection(); services.AddSingleton<Plug>();
var all = typeof(Marker).Assembly.GetTypes();
foreach (var t in all.Where(t => t.IsClass && t.IsAssignableTo(typeof(IMark)))) services.AddSingleton(t);
foreach (var t in all) if (t.GetInterface("I" + t.Name) is { } i) services.AddScoped(i, t);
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
