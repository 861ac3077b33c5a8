using System.Threading.Channels;
using System.Reflection;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddControllers().AddApplicationPart(typeof(Program).Assembly);
s.AddSingleton<Outbox>();
var app = b.Build();
app.MapControllers();
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
public class GoController : ControllerBase { [HttpGet("/go"), OneAtATime] public int Get() { HttpContext.RequestServices.GetRequiredService<Outbox>().Put(); return 1; } }
class OneAtATimeAttribute : ActionFilterAttribute { static readonly SemaphoreSlim Gate = new(1, 1); public override async Task OnActionExecutionAsync(ActionExecutingContext c, ActionExecutionDelegate next) { await Gate.WaitAsync(); try { await next(); } finally { Gate.Release(); } } }
class Outbox
{
    readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=single|unknown receivers=none|single|unknown
    internal void Put() => _items.Writer.TryWrite(1);
}
