using System.Threading.Channels;
var map = new Dictionary<string, Job> { ["a"] = new Job() }; map["a"].Flush(); var verb = "Flush";
if (map.TryGetValue("a", out var found)) found.GetType().GetMethod(verb)!.Invoke(found, null);
interface IJob { }
class Job : IJob { public void Flush() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
