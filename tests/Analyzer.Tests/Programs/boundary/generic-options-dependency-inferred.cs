using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton(Channel.CreateUnbounded<int>()); services.AddHostedService<Worker>(); services.OnStart((Channel<int> jobs) => { _ = jobs.Reader.ReadAsync(); }); using var host = builder.Build(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class Worker(Channel<int> jobs) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { await foreach (var job in jobs.Reader.ReadAllAsync(stop)) Console.WriteLine(job); } } sealed class Settings { public string Name { get; set; } } static class Boot { public static void OnStart<T>(this IServiceCollection s, Action<T> work) where T : class => s.AddOptions<Settings>().Configure<T>((_, dep) => work(dep)).ValidateOnStart(); }
