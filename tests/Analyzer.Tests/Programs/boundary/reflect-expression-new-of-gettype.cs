using System.Threading.Channels;
using System.Linq.Expressions;
var s = new Starter();
Expression.Lambda<Func<object>>(Expression.New(s.GetType())).Compile()();
sealed class Starter { public Starter() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
