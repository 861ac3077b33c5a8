// An enumerator or a text of the program's own can touch a channel, though the call names only the platform.
using System.Collections;
using Topology;

var current = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
IEnumerator<int> cursor = new Cursor(current);
Parallel.For(0, 2, i => _ = cursor.Current);

var shown = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
object label = new Label(shown);
Parallel.For(0, 2, i => Console.WriteLine($"{label}"));

var pending = Chan.Create<int>(); // expect: senders=none receivers=many|unknown
var messages = pending.ReceiveAllAsync().GetAsyncEnumerator();
_ = messages.MoveNextAsync();
pending.Receive();

sealed class Label(Chan<int> input) { public override string ToString() => input.Receive().ToString(); }

sealed class Cursor(Chan<int> input) : IEnumerator<int>
{
    public int Current => input.Receive();
    object IEnumerator.Current => 0;
    public bool MoveNext() => true;
    public void Reset() { }
    public void Dispose() { }
}
