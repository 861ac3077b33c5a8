using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<JobQueue>(); services.AddWorkers<Worker>(2);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class JobQueue { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public ValueTask Enqueue(int job) => _jobs.Writer.WriteAsync(job); public ValueTask<int> Dequeue(CancellationToken stop = default) => _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Worker(JobQueue queue) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { while (!stop.IsCancellationRequested) Console.WriteLine(await queue.Dequeue(stop)); } }
static class Setup { internal static void AddWorkers<T>(this IServiceCollection s, int n) where T : class, IHostedService => (from i in Enumerable.Range(0, n) select s.AddSingleton<IHostedService, T>()).ToList(); }
