// Both constructors start a pump, so two reads wait at once; one unresolved argument hides the call of the base constructor.
using System.Threading.Channels;
using Vendor;
public abstract class Base
{
    private readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=none|unknown receivers=many|unknown
    internal Base(ILog log) => _ = Pump();
    private protected async Task Pump() { while (true) await _c.Reader.ReadAsync(); }
}
public sealed class Derived : Base { public Derived(ILogFactory logs) : base(logs.Create("x")) => _ = Pump(); }
