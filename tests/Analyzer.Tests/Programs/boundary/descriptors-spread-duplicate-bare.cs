using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var services = new ServiceCollection(); services.AddSingleton<Starter>(); ServiceCollection all = [.. services, .. services]; all.BuildServiceProvider().GetServices<Starter>().ToList();
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
