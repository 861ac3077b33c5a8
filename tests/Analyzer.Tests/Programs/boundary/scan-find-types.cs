using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc.Filters;
_ = new Starter();
foreach (var t in typeof(Marker).Module.FindTypes(System.Reflection.Module.FilterTypeName, "Start*")) Activator.CreateInstance(t);
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
sealed class Marker;
