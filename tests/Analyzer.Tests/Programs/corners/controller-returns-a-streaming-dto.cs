// Each request serializes Page.Items, which receives, and requests overlap.
using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
var b = WebApplication.CreateBuilder(); b.Services.AddControllers();
var app = b.Build(); app.MapControllers(); app.Run();
public sealed class FeedController : ControllerBase { [HttpGet("/")] public Page Get() => new() { Items = Bus.C.Reader.ReadAllAsync() }; }
public sealed class Page { public IAsyncEnumerable<int>? Items { get; init; } }
static class Bus { internal static readonly Channel<int> C = Channel.CreateUnbounded<int>(); } // expect: senders=none|unknown receivers=many|unknown
