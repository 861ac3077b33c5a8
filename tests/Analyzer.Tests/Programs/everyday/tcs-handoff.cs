using Topology;

var c = Chan.Create<int>(1); // expect: senders=single|unknown receivers=none
var done = new TaskCompletionSource();
_ = Task.Run(() =>
{
    c.Send(1);
    done.SetResult();
});
await done.Task;
c.Send(2);
