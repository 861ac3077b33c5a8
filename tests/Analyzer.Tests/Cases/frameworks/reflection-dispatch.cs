using System.Threading.Channels;
var services = new ServiceCollection().AddSingleton<Orders>().BuildServiceProvider();
services.GetRequiredService<Orders>().Handle(0);
object handler = services.GetRequiredService<Orders>();
Parallel.For(1, 5, i => handler.GetType().GetMethod("Handle")!.Invoke(handler, [i]));
class Orders
{
    readonly Channel<int> _placed = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
    public void Handle(int id) => _placed.Writer.TryWrite(id);
}
