using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection.Extensions;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; var bus = new BusBuilder(services); bus.Host<Worker>(); new BillingModule().Configure(bus);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class Worker : BackgroundService { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class BillingModule { public void Configure(IBusBuilder b) => b.Host<Worker>(); }
interface IBusBuilder { void Host<T>() where T : class, IHostedService; }
sealed class BusBuilder(IServiceCollection s) : IBusBuilder { public void Host<T>() where T : class, IHostedService { s.TryAddSingleton<T>(); s.AddSingleton<IHostedService>(p => p.GetRequiredService<T>()); } }
