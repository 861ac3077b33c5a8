// Three Workers are registered and all read the static channel.
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using System.Threading.Channels;

var b = Host.CreateApplicationBuilder();
Func<IServiceCollection, IServiceCollection> add = ServiceCollectionServiceExtensions.AddSingleton<IHostedService, Worker>;
add(b.Services); add(b.Services); b.Services.AddHostedService<Worker>();
b.Build().Run();
sealed class Worker : BackgroundService
{
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    protected override async Task ExecuteAsync(CancellationToken token) => await Jobs.Reader.ReadAsync(token);
}
