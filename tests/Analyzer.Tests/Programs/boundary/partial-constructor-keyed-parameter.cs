// needs: C# 14
using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddKeyedSingleton("jobs", Channel.CreateUnbounded<int>()); services.AddSingleton<IHostedService, Worker>(); services.AddSingleton<IHostedService, Worker>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed partial class Worker { public partial Worker([FromKeyedServices("jobs")] Channel<int> jobs); }
sealed partial class Worker : BackgroundService { readonly Channel<int> _jobs; public partial Worker(Channel<int> jobs) { _jobs = jobs; } protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); }
