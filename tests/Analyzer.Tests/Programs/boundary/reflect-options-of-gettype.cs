using System.Threading.Channels;
using Microsoft.Extensions.Options;
var services = new ServiceCollection(); services.AddOptions(); var sp = services.BuildServiceProvider(); var s = new Starter();
((IOptions<object>)sp.GetRequiredService(typeof(IOptions<>).MakeGenericType(s.GetType()))).Value.ToString();
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
