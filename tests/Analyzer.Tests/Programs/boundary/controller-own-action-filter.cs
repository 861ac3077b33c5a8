using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseServer(new Mem()); var s = b.Services; s.AddRouting();
 s.AddControllers().AddApplicationPart(typeof(Program).Assembly); var app = b.Build();
 app.MapControllers();
await app.StartAsync(); await Task.WhenAll(Task.Run(() => Mem.Get("/go")), Task.Run(() => Mem.Get("/go"))); await app.StopAsync();

public class QController : Controller { readonly Channel<int> c = Channel.CreateUnbounded<int>(); public override void OnActionExecuting(ActionExecutingContext x) { _ = c.Reader.ReadAsync(); } [HttpGet("/go")] public void Get() { _ = c.Reader.ReadAsync(); } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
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
