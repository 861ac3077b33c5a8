using System.Threading.Channels;
var services = new ServiceCollection(); services.AddSingleton<Plug>();
foreach (var t in typeof(Marker).Assembly.GetTypes().Where(t => t.IsClass)) foreach (var i in t.GetInterfaces().Except(new[] { typeof(IMark) })) services.AddTransient(i, t);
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
