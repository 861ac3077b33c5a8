using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; var w = new W(); foreach (var i in new[] { 1, 2 }) services.Add(new(typeof(IHostedService), w)); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
class W : BackgroundService { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); protected override async Task ExecuteAsync(CancellationToken stop) => await _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
