using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<JobQueue>(); services.AddHostedService<Worker>(); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
sealed class JobQueue { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public ValueTask Enqueue(int job) => _jobs.Writer.WriteAsync(job); public ValueTask<int> Dequeue(CancellationToken stop = default) => _jobs.Reader.ReadAsync(stop); } sealed class Worker(JobQueue queue) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { for (var i = 0; i < 3; i++) try { await Task.WhenAll(queue.Dequeue(stop).AsTask(), Task.Delay(-5)); } catch (ArgumentException) { } } } // expect: senders=none|once|single|many|unknown receivers=many|unknown
