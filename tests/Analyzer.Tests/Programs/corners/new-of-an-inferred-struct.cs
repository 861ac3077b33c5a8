// `new T()` under a struct constraint runs the constructor on many threads.
using Topology;

Parallel.For(0, 4, _ => Renew(default(Ticket)));
static T Renew<T>(T old) where T : struct => new T();

struct Ticket
{
    private static readonly Chan<int> Issued = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
    public Ticket() => Issued.Send(1);
}
