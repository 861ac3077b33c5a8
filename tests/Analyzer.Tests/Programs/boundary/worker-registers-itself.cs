using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
var w = new Self(); w.AddTo(s); w.AddTo(s);
var host = b.Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync();
class Self : BackgroundService { readonly Channel<int> _c = Channel.CreateUnbounded<int>(); internal void AddTo(IServiceCollection s) => s.AddSingleton((IHostedService)this); protected override async Task ExecuteAsync(CancellationToken t) => await _c.Reader.ReadAsync(t); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
