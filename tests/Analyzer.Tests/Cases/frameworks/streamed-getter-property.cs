using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
builder.Services.AddSingleton<Jobs>();
var app = builder.Build();
app.MapGet("/go", (Jobs jobs) => new Page(jobs));
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 6).Select(i => http.GetAsync("/go?id=" + i)));
await app.StopAsync();
class Page(Jobs jobs) { public IEnumerable<int> Items => jobs.Drain(); }
class Jobs
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public IEnumerable<int> Drain() { while (_jobs.Reader.TryRead(out var j)) yield return j; }
}
