// A framework runs each of these for several requests at once.
using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.SignalR;

var builder = WebApplication.CreateBuilder();
builder.Services.AddSingleton<Queues>().AddScoped<Draft>();
var app = builder.Build();
app.UseMiddleware<Counting>();
app.MapGet("/", Handlers.Get);
app.Run();

sealed class Queues
{
    internal readonly Channel<int> FromHub = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=none
    internal readonly Channel<int> FromMiddleware = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=none
    internal readonly Channel<int> FromMethodGroup = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=none
    internal readonly Channel<int> UnderLock = Channel.CreateUnbounded<int>(); // expect: senders=single receivers=none
    private readonly object _gate = new();
    internal void Post() { lock (_gate) UnderLock.Writer.TryWrite(1); }
}

// Middleware could call the action twice for one request.
sealed class Draft
{
    private readonly Channel<int> _lines = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=none
    internal void Add() => _lines.Writer.TryWrite(1);
}

static class Handlers { public static bool Get(Queues queues) => queues.FromMethodGroup.Writer.TryWrite(1); }
sealed class Chat(Queues queues) : Hub { public void Say() => queues.FromHub.Writer.TryWrite(1); }
sealed class DraftsController(Draft draft, Queues queues) : ControllerBase { public void Post() { draft.Add(); queues.Post(); } }

sealed class Counting(RequestDelegate next, Queues queues)
{
    public Task InvokeAsync(HttpContext context) { queues.FromMiddleware.Writer.TryWrite(1); return next(context); }
}
