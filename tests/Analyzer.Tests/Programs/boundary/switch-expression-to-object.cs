using System.Threading.Channels;
var verb = "Flush"; new Job().Flush(); object o = verb switch { "Flush" => new Job(), _ => "none" }; o.GetType().GetMethod(verb)!.Invoke(o, null);
interface IJob { }
class Job : IJob { public void Flush() => Audit.Hit(); }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
