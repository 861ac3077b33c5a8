using System.Threading.Channels;
var first = new Pump();
var second = Activator.CreateInstance(first.GetType());
await Task.Delay(300);
class Pump
{
    static readonly Channel<int> Ch = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public Pump() => Task.Run(async () => await Ch.Reader.ReadAsync());
}
