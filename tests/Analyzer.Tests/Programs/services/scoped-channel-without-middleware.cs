// Each request has a scope of its own, and nothing can run a second handler in it.
using System.Threading.Channels;
using Microsoft.AspNetCore.Mvc;

var builder = WebApplication.CreateBuilder();
builder.Services.AddScoped<Draft>().AddControllers();
var app = builder.Build();
app.MapControllers();
app.Run();

sealed class Draft
{
    private readonly Channel<int> _lines = Channel.CreateUnbounded<int>(); // expect: senders=single receivers=none
    internal void Add() => _lines.Writer.TryWrite(1);
}

sealed class DraftsController(Draft draft) : ControllerBase { public void Post() => draft.Add(); }
