using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<W>(); services.AddHostedService(p => p.GetRequiredService<W>());
foreach (var i in typeof(W).GetInterfaces()) services.AddSingleton(i, p => p.GetRequiredService<W>()); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
class W : BackgroundService { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
