using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseServer(new Mem()); var s = b.Services; s.AddRouting();
 s.AddScoped<K>(); var app = b.Build();
 app.Use((HttpContext x, RequestDelegate next) => { x.RequestServices.GetRequiredService<K>(); return Task.WhenAll(Task.Run(() => next(x)), Task.Run(() => next(x))); }); app.MapGet("/go", (K k) => k.Put());
await app.StartAsync(); await Task.WhenAll(Task.Run(() => Mem.Get("/go")), Task.Run(() => Mem.Get("/go"))); await app.StopAsync();

class K { readonly Channel<int> c = Channel.CreateUnbounded<int>(); internal void Put() { c.Writer.TryWrite(1); } } // expect: senders=many|unknown receivers=none|single|many|unknown
sealed class Mem : Microsoft.AspNetCore.Hosting.Server.IServer
{
    internal static Func<string, Task> Get = null!;
    public Microsoft.AspNetCore.Http.Features.IFeatureCollection Features { get; } = new Microsoft.AspNetCore.Http.Features.FeatureCollection();
    public Task StartAsync<T>(Microsoft.AspNetCore.Hosting.Server.IHttpApplication<T> app, CancellationToken t) where T : notnull
    {
        Get = async path => { var h = new DefaultHttpContext(); h.Request.Method = "GET"; h.Request.Path = path; var x = app.CreateContext(h.Features); await app.ProcessRequestAsync(x); app.DisposeContext(x, null); };
        return Task.CompletedTask;
    }
    public Task StopAsync(CancellationToken t) => Task.CompletedTask;
    public void Dispose() { }
}
