using System.Threading.Channels;
var services = new ServiceCollection(); services.AddTransient<IMaker, Maker>(); var sp = services.BuildServiceProvider(); var s = new Starter(); sp.GetRequiredService<IMaker>().Like(s);
interface IMaker { T Like<T>(T x); } class Maker(IServiceProvider sp) : IMaker { public T Like<T>(T x) => ActivatorUtilities.CreateInstance<T>(sp); }
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
