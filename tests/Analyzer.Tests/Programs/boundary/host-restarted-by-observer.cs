using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
s.AddHostedService<Worker>(); var host = b.Build(); IObserver<int> leader = new Leader(host); leader.OnNext(1); leader.OnNext(2);
await Task.Delay(200); await host.StopAsync();
class Leader(IHost host) : IObserver<int> { public void OnNext(int term) => host.Start(); public void OnError(Exception e) { } public void OnCompleted() { } }
class Worker : BackgroundService
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken t) => await _jobs.Reader.ReadAsync(t);
}
