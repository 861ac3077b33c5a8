// The call of a helper stands for the registrations that it makes with its type argument.
using System.Threading.Channels;

var builder = Host.CreateApplicationBuilder();
builder.Services.AddQueue<Mail>().AddQueue<Bill>().AddWorker<Postman>().AddShared<Clerk>();
builder.Build().Run();

static class Wiring
{
    public static IServiceCollection AddQueue<T>(this IServiceCollection services)
    {
        var channel = Channel.CreateUnbounded<T>(); // expect: senders=none receivers=single
        return services.AddSingleton(channel.Reader).AddSingleton(channel.Writer);
    }

    public static IServiceCollection AddWorker<T>(this IServiceCollection services) where T : BackgroundService => services.AddHostedService<T>();

    public static IServiceCollection AddShared<T>(this IServiceCollection services) where T : BackgroundService =>
        services.AddSingleton<T>().AddHostedService(provider => provider.GetRequiredService<T>());
}

sealed class Mail;
sealed class Bill;

abstract class Consumer<T>(ChannelReader<T> items) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stop) { await foreach (var item in items.ReadAllAsync(stop)) Console.WriteLine(item); }
}

sealed class Postman(ChannelReader<Mail> mail) : Consumer<Mail>(mail);
sealed class Clerk(ChannelReader<Bill> bills) : Consumer<Bill>(bills);
