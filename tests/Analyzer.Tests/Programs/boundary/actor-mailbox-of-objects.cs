using System.Threading.Channels;
var box = Channel.CreateUnbounded<object>(); var job = new Job(); job.Flush(); box.Writer.TryWrite(job); var verb = "Flush"; // expect: senders=once|single|many|unknown receivers=single|many|unknown
var m = await box.Reader.ReadAsync(); m.GetType().GetMethod(verb)!.Invoke(m, null);
interface IJob { }
class Job : IJob { public void Flush() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
