// The builder runs its callback once, so there is one service.
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using System.Threading.Channels;

Host.CreateDefaultBuilder().ConfigureServices(services => services.AddSingleton<Jobs>().AddHostedService<Worker>()).Build().Run();

sealed class Jobs
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    internal ValueTask<int> TakeAsync() => _items.Reader.ReadAsync();
}

sealed class Worker(Jobs jobs) : BackgroundService
{
    public override Task StartAsync(CancellationToken token) => base.StartAsync(token);
    protected override async Task ExecuteAsync(CancellationToken token) => await jobs.TakeAsync();
}
