using Topology;

Func<Chan<int>> make = () => Chan.Create<int>(); // expect: senders=once receivers=many
var (first, second) = (make(), Call(make));
_ = Task.Run(() => first.Send(1));
second.Send(1);
Parallel.Invoke(() => second.Receive(), () => second.Receive());

var started = await Task.Run(() =>
{
    var made = Chan.Create<int>(); // expect: senders=many receivers=none
    _ = Task.Run(() => made.Send(1));
    return made;
});
started.Send(2);

static T Call<T>(Func<T> function) => function();
