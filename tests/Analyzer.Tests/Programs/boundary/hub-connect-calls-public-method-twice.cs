using System.Threading.Channels;
using Microsoft.AspNetCore.SignalR;
using System.Net.WebSockets;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddSignalR(); services.AddScoped<Q>(); var app = builder.Build(); app.MapHub<ChatHub>("/hub"); await app.StartAsync();
var ws = new ClientWebSocket(); ws.Options.Proxy = null; await ws.ConnectAsync(new Uri(app.Urls.First().Replace("http", "ws") + "/hub"), default); await ws.SendAsync("{\"protocol\":\"json\",\"version\":1}\u001e"u8.ToArray(), WebSocketMessageType.Text, true, default); await Task.Delay(400); ws.Abort();
await app.StopAsync();
class ChatHub(Q q) : Hub { public void Join(string room) => q.Start(); public override Task OnConnectedAsync() { Join("a"); Join("b"); return Task.CompletedTask; } }
class Q { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } internal void Start() => _ = Loop(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
