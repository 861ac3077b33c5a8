using Topology;

var a = new A();
Again(a);
static T Again<T>(T x)
    where T : new() => new T();
class A
{
    static readonly Chan<int> C = Chan.Create<int>(1); // expect: senders=many|unknown receivers=none|unknown
    public A()
    {
        Task.Run(() => C.Send(1));
    }
}
