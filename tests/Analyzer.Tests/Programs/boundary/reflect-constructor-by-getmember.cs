using System.Threading.Channels;
var s = new Starter();
((System.Reflection.ConstructorInfo)s.GetType().GetMember(".ctor")[0]).Invoke(null);
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
