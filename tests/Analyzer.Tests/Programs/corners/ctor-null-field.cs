using Topology;

var a = new A();
class A
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
    readonly Task? _t;
    public A()
    {
        var w = Task.Run(Check);
        _t = Task.Run(() => c.Send(1));
        w.Wait();
        c.Send(2);
    }

    void Check()
    {
        if (_t != null)
            _t.Wait();
    }
}
