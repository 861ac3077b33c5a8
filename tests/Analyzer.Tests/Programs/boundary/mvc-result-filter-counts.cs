using System.Threading.Channels;
using System.Reflection;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
var b = WebApplication.CreateEmptyBuilder(new()); b.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0"); var s = b.Services; s.AddRouting();
s.AddControllers().AddApplicationPart(typeof(Program).Assembly);
var app = b.Build();
app.MapControllers();
await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
foreach (var reply in await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => http.GetAsync("/go")))) reply.EnsureSuccessStatusCode();
await app.StopAsync();
public class RowsController : ControllerBase { [HttpGet("/go"), Total] public IEnumerable<int> Get() { var c = Channel.CreateUnbounded<int>(); return Rows(c); } static IEnumerable<int> Rows(Channel<int> done) { yield return 1; done.Writer.TryWrite(1); } } // expect: senders=single|many|unknown receivers=none|single|many|unknown
class TotalAttribute : ResultFilterAttribute { public override void OnResultExecuting(ResultExecutingContext c) => c.HttpContext.Response.Headers["X-Count"] = ((IEnumerable<int>)((ObjectResult)c.Result).Value!).Count().ToString(); }
