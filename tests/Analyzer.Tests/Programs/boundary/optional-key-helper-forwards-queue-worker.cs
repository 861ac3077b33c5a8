using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<JobQueue>(); services.AddSingleton<Worker>(); Add(services); Add(services);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
static void Add(IServiceCollection s, string name = null) => s.AddKeyedSingleton<IHostedService>(name, (p, _) => p.GetRequiredService<Worker>());
sealed class JobQueue { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public ValueTask Enqueue(int job) => _jobs.Writer.WriteAsync(job); public ValueTask<int> Dequeue(CancellationToken stop = default) => _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Worker(JobQueue queue) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { while (!stop.IsCancellationRequested) Console.WriteLine(await queue.Dequeue(stop)); } }
