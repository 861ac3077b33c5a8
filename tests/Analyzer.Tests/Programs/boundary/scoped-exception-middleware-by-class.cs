using System.Threading.Channels;
using Microsoft.Extensions.Options;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddScoped<Svc>(); var app = builder.Build(); app.UseMiddleware<Microsoft.AspNetCore.Diagnostics.ExceptionHandlerMiddleware>(Options.Create(new ExceptionHandlerOptions { ExceptionHandlingPath = "/go" })); app.UseRouting(); app.MapGet("/go", (Svc s) => { _ = s.Take(); throw new IOException(); }); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await http.GetAsync("/go");
await Task.Delay(100);
await app.StopAsync(); // IOptions
sealed class Svc { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public async Task Take() => await _jobs.Reader.ReadAsync(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
