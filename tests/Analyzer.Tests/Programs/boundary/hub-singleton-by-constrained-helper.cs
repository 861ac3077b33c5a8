using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddSignalR(); Add<JobsHub>(services); var app = builder.Build(); app.MapHub<JobsHub>("/hub"); await app.StartAsync();
for (var i = 0; i < 2; i++) { var ws = new System.Net.WebSockets.ClientWebSocket(); ws.Options.Proxy = null; await ws.ConnectAsync(new Uri(app.Urls.First().Replace("http", "ws") + "/hub"), default);
await ws.SendAsync("{\"protocol\":\"json\",\"version\":1}\u001e{\"type\":1,\"target\":\"Go\",\"arguments\":[]}\u001e"u8.ToArray(), System.Net.WebSockets.WebSocketMessageType.Text, true, default); await Task.Delay(200); ws.Abort(); }
await app.StopAsync();
static void Add<T>(IServiceCollection s) where T : class => s.AddSingleton<T>(sp => ActivatorUtilities.CreateInstance<T>(sp));
public class JobsHub : Hub { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public void Go() { _ = _jobs.Reader.ReadAsync(); } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
