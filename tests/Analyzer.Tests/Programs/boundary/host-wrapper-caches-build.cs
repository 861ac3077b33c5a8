using System.Threading.Channels;
var b = Host.CreateEmptyApplicationBuilder(null); var s = b.Services;
 s.AddHostedService<K>(); var w = new Cache(b); for (var i = 0; i < 2; i++) { var host = w.Build(); await host.StartAsync(); } await Task.Delay(200);
class Cache(HostApplicationBuilder b) { IHost? h; internal IHost Build() => h ??= b.Build(); }
class K : BackgroundService { readonly Channel<int> c = Channel.CreateUnbounded<int>(); protected override async Task ExecuteAsync(CancellationToken t) { await c.Reader.ReadAsync(t); } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
