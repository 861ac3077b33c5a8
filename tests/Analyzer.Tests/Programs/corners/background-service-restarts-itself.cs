// Each RestartAsync runs ExecuteAsync again, beside the host's run.
using Microsoft.Extensions.Hosting;
using System.Threading.Channels;

public sealed class Worker : BackgroundService
{
    private readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public Task RestartAsync() => StartAsync(default);
    protected override async Task ExecuteAsync(CancellationToken token) => await _jobs.Reader.ReadAsync(token);
}
