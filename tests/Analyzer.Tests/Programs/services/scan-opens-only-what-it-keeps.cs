// The scan keeps modules, so it cannot make a second worker.
using System.Threading.Channels;

var builder = Host.CreateApplicationBuilder();
builder.Services.AddSingleton<Jobs>().AddSingleton<Audit>().AddHostedService<Worker>();
Modules.Load(builder.Services);
builder.Build().Run();

interface IModule;

static class Modules
{
    public static void Load(IServiceCollection services)
    {
        foreach (var type in typeof(Modules).Assembly.GetTypes().Where(type => typeof(IModule).IsAssignableFrom(type))) services.AddTransient(type);
    }
}

sealed class Jobs { internal Channel<int> Items { get; } = Channel.CreateUnbounded<int>(); } // expect: senders=none receivers=single
sealed class Audit { internal Channel<int> Items { get; } = Channel.CreateUnbounded<int>(); } // expect: senders=none receivers=unknown
sealed class Auditor : IModule { public Auditor(Audit audit) => _ = audit.Items.Reader.ReadAsync(); }

sealed class Worker(Jobs jobs, Audit audit) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stop) { _ = new Auditor(audit); await jobs.Items.Reader.ReadAsync(stop); }
}
