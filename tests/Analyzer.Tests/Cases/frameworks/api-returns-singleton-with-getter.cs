using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
builder.Services.AddSingleton<JobQueue>();
builder.Services.AddHostedService<Worker>();
var app = builder.Build();
app.MapGet("/go", (JobQueue queue) => Results.Ok(queue));
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 6).Select(i => http.GetAsync("/go?id=" + i)));
await app.StopAsync();
class JobQueue
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public bool HasWork => _jobs.Reader.TryPeek(out _);
    public ValueTask<int> TakeAsync(CancellationToken token) => _jobs.Reader.ReadAsync(token);
}
class Worker(JobQueue queue) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken token) { while (true) Console.WriteLine(await queue.TakeAsync(token)); }
}
