using System.Threading.Channels;
var s = new ServiceCollection();
s.AddSingleton<Job>();
var sp = s.BuildServiceProvider();
sp.GetRequiredService<Job>().Flush(); var verb = "Flush";
var job = sp.GetServices<Job>().First(); job.GetType().GetMethod(verb)!.Invoke(job, null);
interface IJob { }
class Job : IJob { public void Flush() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
