using Topology;

new A();
class A
{
    Chan<int> _c = null!;
    public A()
    {
        Init(() => _c.Send(1));
    }

    private void Init(Action ready)
    {
        var c = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
        _c = c;
        var t = Task.Run(() => c.Send(2));
        ready();
        t.Wait();
    }
}
