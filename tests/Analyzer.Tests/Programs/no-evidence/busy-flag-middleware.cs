using System.Threading.Channels;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseServer(new Mem()); var s = b.Services; s.AddRouting();
 var app = b.Build();
 var busy = 0; app.Use(async (HttpContext x, RequestDelegate next) => { if (Interlocked.Exchange(ref busy, 1) == 1) return; try { await next(x); } finally { busy = 0; } }); app.MapGet("/go", () => G.C.Writer.TryWrite(1));
await app.StartAsync(); await Task.WhenAll(Task.Run(() => Mem.Get("/go")), Task.Run(() => Mem.Get("/go"))); await app.StopAsync();

static class G { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=once|single|unknown receivers=none|single|unknown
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
