using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
var ch = Channel.CreateUnbounded<int>(); var fast = new Consumer(ch); var slow = new Consumer(ch); s.AddHostedService(_ => args.Length > 0 ? fast : slow); // expect: senders=none|once|single|unknown receivers=single|unknown
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Consumer(Channel<int> jobs) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken t) => await jobs.Reader.ReadAsync(t);
}
