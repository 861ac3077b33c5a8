using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddHostedService<W>(); services.AddSingleton<IHostedService>(_ => W.Current); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
class W : BackgroundService { internal static W Current; readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public W() { Current = this; } protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
