// The loop starts each worker once, and there is one of each class. That is no evidence of an overlap.
using System.Threading.Channels;

var builder = Host.CreateApplicationBuilder();
builder.Services.AddSingleton<IWorker, Mailer>().AddHostedService<Supervisor>();
builder.Build().Run();

interface IWorker { Task RunAsync(); }

sealed class Mailer : IWorker
{
    private readonly Channel<int> _mail = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single|unknown
    public async Task RunAsync() { await foreach (var letter in _mail.Reader.ReadAllAsync()) Console.WriteLine(letter); }
}

sealed class Supervisor(IEnumerable<IWorker> workers) : BackgroundService
{
    protected override Task ExecuteAsync(CancellationToken stop) => Task.WhenAll(workers.Select(worker => worker.RunAsync()));
}
