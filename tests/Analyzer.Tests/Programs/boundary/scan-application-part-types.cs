using System.Threading.Channels;
_ = new Starter();
foreach (var t in new Microsoft.AspNetCore.Mvc.ApplicationParts.AssemblyPart(typeof(Marker).Assembly).Types.Where(t => t.Name == "Starter")) Activator.CreateInstance(t);
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
sealed class Marker;
