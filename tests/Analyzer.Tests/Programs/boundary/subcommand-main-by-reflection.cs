using System.Threading.Channels;
foreach (var name in new[] { "Import", "Import" }) Type.GetType(name)!.GetMethod("Main")!.Invoke(null, null);
static class Import { public static void Main() => _ = Bus.Pump(); }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
