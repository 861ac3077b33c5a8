// The program calls IHostedService.StartAsync twice.
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using System.Threading.Channels;

IHostedService w = Make();
await w.StartAsync(default); await w.StartAsync(default);
static IHostedService Make() => S.All[0];
static class S { public static readonly IHostedService[] All = [new Worker()]; }
sealed class Worker : IHostedService
{
    readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public Task StartAsync(CancellationToken token) { _ = Jobs.Reader.ReadAsync(token); return Task.CompletedTask; }
    public Task StopAsync(CancellationToken token) => Task.CompletedTask;
}
