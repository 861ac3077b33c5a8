using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<Registry>(); services.AddSingleton<IHostedService, W>(); services.AddHostedService<BackgroundService>(sp => sp.GetRequiredService<Registry>().Main); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
class Registry { internal W Main; }
class W : BackgroundService { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public W(Registry r) { r.Main = this; } protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
