// The program, not a host, calls StartAsync twice, so ExecuteAsync runs twice.
using Microsoft.Extensions.Hosting;
using System.Threading.Channels;

var worker = new Worker();
await worker.StartAsync(default);
await worker.StartAsync(default);

sealed class Worker : BackgroundService
{
    private readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken token) => await _jobs.Reader.ReadAsync(token);
}
