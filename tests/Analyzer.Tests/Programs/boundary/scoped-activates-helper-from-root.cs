using System.Threading.Channels;
var builder = WebApplication.CreateSlimBuilder();
builder.Logging.ClearProviders();
builder.WebHost.UseUrls("http://127.0.0.1:0");
var services = builder.Services; services.AddScoped<Q>(); services.AddScoped<Outer>(); services.AddSingleton<Root>(); var app = builder.Build(); app.MapGet("/go", (Outer o) => o.Go()); await app.StartAsync();
using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(app.Urls.First()) };
await Task.WhenAll(http.GetAsync("/go"), http.GetAsync("/go"));
await Task.Delay(100);
await app.StopAsync();
class Root(IServiceProvider p) { internal IServiceProvider Provider => p; }
class Outer { readonly A _a; public Outer(Root r) { _a = ActivatorUtilities.CreateInstance<A>(r.Provider); } internal void Go() => _a.Go(); }
class A { readonly Q _q; public A(Q q) { _q = q; } internal void Go() => _q.Start(); }
class Q { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } internal void Start() => _ = Loop(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
