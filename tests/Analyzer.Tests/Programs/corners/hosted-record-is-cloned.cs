// The host starts the original and its copy once each, and both read one channel.
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using System.Threading.Channels;

var b = Host.CreateApplicationBuilder();
var w = new Worker();
b.Services.AddSingleton<IHostedService>(w);
b.Services.AddSingleton<IHostedService>(w with { });
b.Build().Run();
sealed record Worker : IHostedService
{
    readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public Task StartAsync(CancellationToken token) { _ = Jobs.Reader.ReadAsync(token); return Task.CompletedTask; }
    public Task StopAsync(CancellationToken token) => Task.CompletedTask;
}
