using System.Threading.Channels;
using System.Collections.Concurrent;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Controllers;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddControllers().AddApplicationPart(typeof(Marker).Assembly); services.AddSingleton<IControllerActivator, Cache>(); var app = builder.Build(); app.MapControllers(); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) }; await http.GetAsync("/go"); await http.GetAsync("/go"); await app.StopAsync();
class Cache(IServiceProvider p) : IControllerActivator { readonly ConcurrentDictionary<Type, object> _all = new(); public object Create(ControllerContext c) => _all.GetOrAdd(c.ActionDescriptor.ControllerTypeInfo, t => ActivatorUtilities.CreateInstance(p, t)); public void Release(ControllerContext c, object o) { } }
public class GoController : ControllerBase { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } [HttpGet("/go")] public void Go() => _ = Loop(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Marker;
