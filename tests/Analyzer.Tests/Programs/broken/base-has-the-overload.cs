// Register(Channel) must be in the missing base, which gets both ends.
using System.Threading.Channels;

_ = new A();
class A : Missing { readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
  public A() { Register(_c); } void Register(string s) { } }
