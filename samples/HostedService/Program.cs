// An application as it is written today: a built-in channel between a singleton and a BackgroundService.
// The host starts the service once, so the channel has a single reader and can be swapped for a fan-in one.
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
builder.Services.AddSingleton<Outbox>();
builder.Services.AddHostedService<Shop>();
builder.Services.AddHostedService<Mailer>();
await builder.Build().RunAsync();

internal sealed class Outbox
{
    private readonly Channel<string> _mails = Channel.CreateBounded<string>(16);

    public ValueTask PostAsync(string mail, CancellationToken cancellation) => _mails.Writer.WriteAsync(mail, cancellation);

    public IAsyncEnumerable<string> CollectAsync(CancellationToken cancellation) => _mails.Reader.ReadAllAsync(cancellation);

    public void Close() => _mails.Writer.Complete();
}

/// <summary>Stands in for the requests of a web application: many at once, each posting a mail.</summary>
internal sealed class Shop(Outbox outbox) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        try
        {
            await Parallel.ForAsync(0, 100, stoppingToken, async (order, cancellation) =>
            {
                await outbox.PostAsync($"Order {order} has shipped", cancellation);
            });
        }
        finally
        {
            outbox.Close();
        }
    }
}

internal sealed class Mailer(Outbox outbox, IHostApplicationLifetime lifetime) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var sent = 0;
        await foreach (var mail in outbox.CollectAsync(stoppingToken))
        {
            sent++;
        }

        Console.WriteLine($"Sent {sent} mails");
        lifetime.StopApplication();
    }
}
