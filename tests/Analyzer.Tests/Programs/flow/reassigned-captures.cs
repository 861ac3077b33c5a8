using Topology;

Chan<int>? early = null;
void SendEarly() => early!.Send(1);
var before = Task.Run(SendEarly);
early = Chan.Create<int>(); // expect: senders=many receivers=none
early.Send(2);

Chan<int>? inner = null;
void Make() => inner = Chan.Create<int>(); // expect: senders=single receivers=none
Make();
inner!.Send(1);
inner.Send(2);

Chan<int> either;
if (args.Length > 0) either = Chan.Create<int>(); // expect: senders=once receivers=none
else either = Chan.Create<int>(1); // expect: senders=once receivers=none
_ = Task.Run(() => either.Send(1));

var looped = Chan.Create<int>(); // expect: senders=single receivers=none
Action<int> again = null!;
again = left => { looped.Send(left); if (left > 0) again(left - 1); };
again(3);

while (args.Length < 9)
{
    var fresh = Chan.Create<int>(); // expect: senders=once receivers=none
    _ = Task.Run(() => fresh.Send(1));
}
