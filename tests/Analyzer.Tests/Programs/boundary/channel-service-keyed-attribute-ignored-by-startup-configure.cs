using System.Threading.Channels;
using Microsoft.Extensions.Options;
var host = new HostBuilder().ConfigureWebHost(w => w.UseKestrel().UseUrls("http://127.0.0.1:0").UseStartup<Startup>()).Build(); await host.StartAsync(); await Task.Delay(200); await host.StopAsync(); _ = typeof(IOptions<>);
sealed class Worker(Channel<int> jobs) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { await foreach (var job in jobs.Reader.ReadAllAsync(stop)) Console.WriteLine(job); } }
sealed class Startup { public void ConfigureServices(IServiceCollection services) { services.AddSingleton(Channel.CreateUnbounded<int>()); services.AddHostedService<Worker>(); services.AddKeyedSingleton("audit", Channel.CreateBounded<int>(1)); } public void Configure(IApplicationBuilder app, [FromKeyedServices("audit")] Channel<int> jobs) => _ = jobs.Reader.ReadAsync(); } // expect: senders=none|once|single|many|unknown receivers=none|single|many|unknown
