// The first attempt starts a reader and then fails, so the container makes the singleton again.
using System.Threading.Channels;

var services = new ServiceCollection().AddSingleton(Channel.CreateUnbounded<Job>()).AddSingleton<Pump>(); // expect: senders=none receivers=many|unknown
using var provider = services.BuildServiceProvider();
try { provider.GetRequiredService<Pump>(); } catch (IOException) { }
provider.GetRequiredService<Pump>();

sealed class Job;

sealed class Pump
{
    private static int s_attempts;

    public Pump(Channel<Job> jobs)
    {
        _ = jobs.Reader.ReadAsync();
        if (s_attempts++ == 0) throw new IOException();
    }
}
