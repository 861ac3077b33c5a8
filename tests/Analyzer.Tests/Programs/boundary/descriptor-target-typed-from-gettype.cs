using System.Threading.Channels;
var s = new Starter(); IServiceCollection services = new ServiceCollection(); services.Add(new(s.GetType(), s.GetType(), ServiceLifetime.Singleton)); var sp = services.BuildServiceProvider(); sp.GetService(s.GetType());
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
