using System.Threading.Channels;
var door = new Door(); door.Opened += (sender, _) => { var verb = "Flush"; sender!.GetType().GetMethod(verb)!.Invoke(sender, null); }; door.Open();
class Door { internal event EventHandler? Opened; public void Flush() => Audit.Hit(); internal void Open() { Flush(); Opened?.Invoke(this, EventArgs.Empty); } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
