using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = WebApplication.CreateBuilder();
builder.Services.AddSingleton<IJobs, Jobs>().AddSingleton<Shared>().AddSingleton<Scoped>();
builder.Services.AddHostedService<Worker>().AddHostedService<Rival>().AddHostedService<Plain>();
builder.Services.AddScoped<PerRequest>();
var app = builder.Build();
app.UseMiddleware<Middleware>();
app.MapGet("/", (Scoped scoped) => scoped.Post());
app.Run();

public interface IJobs { ValueTask Post(); IAsyncEnumerable<int> All(); }

public sealed class Jobs : IJobs
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=single
    public ValueTask Post() => _items.Writer.WriteAsync(1);
    public IAsyncEnumerable<int> All() => _items.Reader.ReadAllAsync();
}

public sealed class Shared
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=many
    public void Post() => _items.Writer.TryWrite(1);
    public ValueTask<int> Take() => _items.Reader.ReadAsync();
}

public sealed class Scoped
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=unknown
    public void Post() => _items.Writer.TryWrite(1);
    public ValueTask<int> Take() => _items.Reader.ReadAsync();
}

public sealed class Worker(IJobs jobs, Shared shared) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken) { await foreach (var _ in jobs.All()) await shared.Take(); }
}

public sealed class Rival(Shared shared) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken) => await shared.Take();
}

public sealed class Plain : IHostedService
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    public Task StartAsync(CancellationToken token) { _ = Task.Run(async () => await _items.Reader.ReadAsync()); return Task.CompletedTask; }
    public Task StopAsync(CancellationToken token) { _items.Writer.Complete(); return Task.CompletedTask; }
}

public sealed class PerRequest { public PerRequest(Scoped scoped) => _ = scoped.Take(); }
public sealed class JobsController(IJobs jobs) : ControllerBase { public async Task Post() => await jobs.Post(); }
public sealed class Middleware(Shared shared) { public Task InvokeAsync() { shared.Post(); return Task.CompletedTask; } }
