// A host that has run is stopped for good, so the second call throws and starts nothing.
using System.Threading.Channels;

var builder = Host.CreateEmptyApplicationBuilder(null);
builder.Services.AddHostedService<Worker>();
var host = builder.Build();
try { await RunAsync(host); } catch (OperationCanceledException) { }
try { await RunAsync(host); } catch (OperationCanceledException) { }

static async Task RunAsync(IHost host) => await host.RunAsync();

sealed class Worker(IHostApplicationLifetime lifetime) : BackgroundService
{
    private readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    protected override Task ExecuteAsync(CancellationToken stop) { _ = _jobs.Reader.ReadAsync(); lifetime.StopApplication(); return Task.CompletedTask; }
}
