using System.Threading.Channels;
var handlers = new List<object>(); var job = new Job(); handlers.Add(job); job.Flush();
foreach (var h in handlers) foreach (var m in h.GetType().GetMethods().Where(m => m.Name.StartsWith("Fl"))) m.Invoke(h, null);
interface IJob { }
class Job : IJob { public void Flush() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
