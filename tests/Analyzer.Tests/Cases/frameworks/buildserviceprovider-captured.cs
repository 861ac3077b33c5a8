using System.Threading.Channels;
var builder = Host.CreateApplicationBuilder();
var ch = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
builder.Services.AddSingleton(_ => new Pump(ch.Reader));
builder.Services.BuildServiceProvider().GetRequiredService<Pump>();
using var host = builder.Build();
host.Services.GetRequiredService<Pump>();
await Task.Delay(300);
class Pump
{
    public Pump(ChannelReader<int> reader) => Task.Run(async () => { await foreach (var l in reader.ReadAllAsync()) Console.WriteLine(l); });
}
