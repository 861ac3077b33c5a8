using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<Worker>(); services.AddHostedService(p => p.GetRequiredService<Worker>()); services.AddJobs();
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class Worker : BackgroundService { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
static class Setup { internal static void AddJobs(this IServiceCollection s, string name = null) => s.AddKeyedSingleton<IHostedService>(name, (p, _) => p.GetRequiredService<Worker>()); }
