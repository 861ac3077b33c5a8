using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=none
var a = new A(c);
Parallel.For(0, 3, a.Put);
class A(Chan<int> c)
{
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.Synchronized)]
    public void Put(int i) => c.Send(i);
}
