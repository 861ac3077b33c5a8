// needs: C# 14
using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.WebHost.UseUrls(new UriBuilder("http", "127.0.0.1", 0).ToString());
var app = builder.Build();
var sample = new Order { Id = 0 };
app.MapPost("/go", (Order order) => "ok");
await app.StartAsync();
using var http = new HttpClient { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(Enumerable.Range(0, 6).Select(i => http.PostAsJsonAsync("/go", new { id = i })));
class Order
{
    static readonly Channel<int> Changes = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none
    public int Id { get; set { field = value; Changes.Writer.TryWrite(value); } }
}
