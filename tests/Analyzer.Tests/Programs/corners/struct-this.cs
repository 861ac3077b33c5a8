using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
var s = new S(new object ());
var t = Task.Run(() =>
{
    lock (s.G)
        c.Send(1);
});
s.Reset();
lock (s.G)
    c.Send(2);
struct S(object g)
{
    public readonly object G = g;
    public void Reset() => this = new S(new object ());
}
