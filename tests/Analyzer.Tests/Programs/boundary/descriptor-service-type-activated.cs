using System.Threading.Channels;
var services = new ServiceCollection(); services.AddSingleton<Starter>(); var sp = services.BuildServiceProvider(); sp.GetRequiredService<Starter>(); foreach (var d in services) ActivatorUtilities.CreateInstance(sp, d.ServiceType);
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
