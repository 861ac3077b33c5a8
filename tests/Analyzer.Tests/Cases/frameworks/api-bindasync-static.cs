using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
builder.Services.AddSingleton<AuditLog>();
var app = builder.Build();
app.MapGet("/go", (Caller caller) => caller.Name);
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 6).Select(i => http.GetAsync("/go?id=" + i)));
await app.StopAsync();
record Caller(string Name)
{
    public static ValueTask<Caller?> BindAsync(HttpContext context)
    {
        context.RequestServices.GetRequiredService<AuditLog>().Note(1);
        return ValueTask.FromResult<Caller?>(new Caller("guest"));
    }
}
class AuditLog
{
    readonly Channel<int> _entries = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=single
    public AuditLog() => Task.Run(async () => { await foreach (var e in _entries.Reader.ReadAllAsync()) Console.WriteLine(e); });
    public void Note(int code) => _entries.Writer.TryWrite(code);
}
