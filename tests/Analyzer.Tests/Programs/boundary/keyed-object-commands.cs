using System.Threading.Channels;
var s = new ServiceCollection();
s.AddKeyedSingleton<object, Job>("job");
var sp = s.BuildServiceProvider();
new Job().Flush(); var verb = "Flush";
var target = sp.GetRequiredKeyedService<object>("job"); target.GetType().GetMethod(verb)!.Invoke(target, null);
interface IJob { }
class Job : IJob { public void Flush() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
