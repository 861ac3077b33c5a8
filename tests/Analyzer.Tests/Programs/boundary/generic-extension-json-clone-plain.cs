using System.Threading.Channels;
new Leaf().Copy();
static class X { public static T Copy<T>(this T o) where T : class => ActivatorUtilities.CreateInstance<T>(new ServiceCollection().BuildServiceProvider()); }
sealed class Leaf { public Leaf() { _ = Bus.Pump(); } public string Name { get; set; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
