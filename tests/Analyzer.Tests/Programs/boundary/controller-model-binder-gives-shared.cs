using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddControllers().AddApplicationPart(typeof(Marker).Assembly); services.AddScoped<Q>(); var app = builder.Build(); Binder.Shared = app.Services.GetRequiredService<Q>(); app.MapControllers(); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
class Binder : IModelBinder { internal static Q? Shared; public Task BindModelAsync(ModelBindingContext c) { c.Result = ModelBindingResult.Success(Shared); return Task.CompletedTask; } }
public class GoController : ControllerBase { [HttpGet("/go")] public void Go([ModelBinder<Binder>] Q q) => q.Start(); }
public class Q { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } internal void Start() => _ = Loop(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Marker;
