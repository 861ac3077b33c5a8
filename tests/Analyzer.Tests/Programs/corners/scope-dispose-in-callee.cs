using Topology;

var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
var l = new Lock();
Parallel.Invoke(Go, Go);
void Go()
{
    var s = l.EnterScope();
    Drop(s);
    c.Send(1);
}

static void Drop(Lock.Scope s) => s.Dispose();
