// Wolverine calls the static Handle for each message, whoever else does.
using System.Threading.Channels;

Bus.UseWolverine();
OrderHandler.Handle("first");

static class Bus { public static void UseWolverine() { } }

static class OrderHandler
{
    private static readonly Channel<string> Placed = Channel.CreateUnbounded<string>(); // expect: senders=unknown receivers=none
    public static void Handle(string order) => Placed.Writer.TryWrite(order);
}
