using System.Collections;
using System.Runtime.CompilerServices;
using Topology;

var disposed = Chan.Create<int>(); // expect: senders=many receivers=none
_ = Task.Run(() => disposed.Send(1));
using (new Sender(disposed)) { }

var inOrder = Chan.Create<int>(); // expect: senders=single receivers=none
await using (var sender = new Sender(inOrder)) { _ = sender.Property; sender[0] = 1; _ = (int)sender; }

var enumerated = Chan.Create<int>(); // expect: senders=many receivers=none
_ = Task.Run(() => enumerated.Send(1));
foreach (var _ in new Sender(enumerated)) { }

var formatted = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
_ = Task.Run(() => formatted.Send(1));
Console.WriteLine($"{new Sender(formatted)}");

var awaited = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
_ = Task.Run(() => awaited.Send(1));
await new Sender(awaited);

var deconstructed = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
_ = Task.Run(() => deconstructed.Send(1));
var (_, _) = new Sender(deconstructed);

var added = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
_ = Task.Run(() => added.Send(1));
var sum = new Sender(added);
sum += 1;

var abandoned = Chan.Create<int>(); // expect: senders=many receivers=none
foreach (var _ in SendsAtTheEnd(abandoned))
{
    Task.Run(() => abandoned.Send(1));
    break;
}

static IEnumerable<int> SendsAtTheEnd(Chan<int> c) { try { yield return 1; } finally { c.Send(2); } }

sealed class Sender(Chan<int> output) : IDisposable, IAsyncDisposable, IEnumerable<int>
{
    public bool Property => output.TrySend(1);
    public int this[int index] { set => output.Send(value); }
    public static explicit operator int(Sender sender) => sender.Property ? 1 : 0;
    public static Sender operator +(Sender sender, int value) { sender[0] = value; return sender; }
    public void Dispose() => output.Send(1);
    public ValueTask DisposeAsync() => output.SendAsync(1);
    public IEnumerator<int> GetEnumerator() { output.Send(1); yield break; }
    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    public override string ToString() => $"{Property}";
    public TaskAwaiter GetAwaiter() => output.SendAsync(1).AsTask().GetAwaiter();
    public void Deconstruct(out int a, out int b) { output.Send(a = b = 1); }
}
