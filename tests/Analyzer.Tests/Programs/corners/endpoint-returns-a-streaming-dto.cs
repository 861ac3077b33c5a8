// Each request serializes Page.Items, which receives, and requests overlap.
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
var app = WebApplication.Create();
app.MapGet("/", () => new Page { Items = Bus.C.Reader.ReadAllAsync() });
app.Run();
sealed class Page { public IAsyncEnumerable<int>? Items { get; init; } }
static class Bus { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=none|unknown receivers=many|unknown
