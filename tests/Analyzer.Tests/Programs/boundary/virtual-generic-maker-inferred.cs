using System.Threading.Channels;
Maker m = new Real(); m.Like(new Starter());
abstract class Maker { public abstract T Like<T>(T x); } class Real : Maker { public override T Like<T>(T x) => Activator.CreateInstance<T>(); }
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
