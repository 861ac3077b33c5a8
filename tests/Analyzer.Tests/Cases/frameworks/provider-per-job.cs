using System.Threading.Channels;
var services = new ServiceCollection();
services.AddSingleton<Reporter>();
await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Task.Run(() =>
{
    using var provider = services.BuildServiceProvider();
    provider.GetRequiredService<Reporter>();
})));
class Reporter
{
    static readonly Channel<int> Started = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
    public Reporter() => Started.Writer.TryWrite(1);
}
