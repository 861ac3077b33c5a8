using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; services.AddSingleton<JobQueue>(); services.AddSingleton<Worker>(); var bus = new BusBuilder(services); bus.Host<Worker>(); Extra(bus);
using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
static void Extra(IBusBuilder b) => b.Host<Worker>();
sealed class JobQueue { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); public ValueTask Enqueue(int job) => _jobs.Writer.WriteAsync(job); public ValueTask<int> Dequeue(CancellationToken stop = default) => _jobs.Reader.ReadAsync(stop); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
sealed class Worker(JobQueue queue) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) { while (!stop.IsCancellationRequested) Console.WriteLine(await queue.Dequeue(stop)); } }
interface IBusBuilder { void Host<T>() where T : class, IHostedService; }
sealed class BusBuilder(IServiceCollection s) : IBusBuilder { public void Host<T>() where T : class, IHostedService => s.AddSingleton<IHostedService>(p => p.GetRequiredService<T>()); }
