using System.Threading.Channels;
using System.Linq.Expressions;
_ = new Starter();
Expression.Lambda<Func<object>>(Expression.New(typeof(Marker).Assembly.GetType("Starter"))).Compile()();
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
sealed class Marker;
