using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton(Channel.CreateUnbounded<int>()); services.AddHostedService<Worker>(); services.AddKeyedSingleton("audit", Channel.CreateBounded<int>(1)); services.AddHostedService<Audit>(); // expect: senders=none|once|single|many|unknown receivers=none|single|many|unknown
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class Worker(Channel<int> jobs) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { await foreach (var job in jobs.Reader.ReadAllAsync(stop)) Console.WriteLine(job); } }
sealed class Audit([field: FromKeyedServices("audit")] Channel<int> jobs) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) => await jobs.Reader.ReadAsync(stop); }
