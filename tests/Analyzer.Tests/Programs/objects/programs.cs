using Topology;

var stopped = new Drained();
await stopped.StopAsync();

var workers = new List<Listed>();
for (var i = 0; i < 3; i++) workers.Add(new Listed());
foreach (var worker in workers) _ = Task.Run(worker.Post);

new Threaded().Stop();
new Derived();
Twice twice = new();
twice.Start();
twice.Start();
Shared.Run();
new Parent();

var direct = Chan.Create<int>(); // expect: senders=single receivers=none
IEmitter emitter = new Direct();
emitter.Emit(direct);
emitter.Emit(direct);

interface IEmitter { void Emit(Chan<int> output); }
sealed class Direct : IEmitter { void IEmitter.Emit(Chan<int> output) => output.Send(1); }
sealed class Background : IEmitter { public void Emit(Chan<int> output) => Task.Run(() => output.Send(1)); }

sealed class Drained
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=single
    private readonly Task _pump;
    public Drained() => _pump = Task.Run(() => _items.Receive());
    public async Task StopAsync() { await Pump(); while (_items.TryReceive(out _)) { } }
    private Task Pump() => _pump;
}

sealed class Listed
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=once|single receivers=single
    public Listed() => _ = Task.Run(() => _items.Receive());
    public void Post() => _items.Send(1);
}

sealed class Threaded
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=single
    private readonly Thread _thread;
    public Threaded() { _thread = new Thread(Loop) { IsBackground = true }; _thread.Start(); }
    public void Stop() { _thread.Join(); _items.Receive(); }
    private void Loop() => _items.Receive();
}

abstract class Base
{
    protected readonly Chan<int> Items = Chan.Create<int>(); // expect: senders=none receivers=many
    protected Base() => Task.Run(Loop);
    protected abstract void Loop();
}

sealed class Derived : Base
{
    public Derived() => Loop();
    protected override void Loop() => Items.Receive();
}

sealed class Twice
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=many
    public void Start() => Task.Run(() => _items.Receive());
}

static class Shared
{
    private static Chan<int>? s_items;
    public static void Run()
    {
        s_items = Chan.Create<int>(); // expect: senders=many receivers=single
        Task.Run(() => s_items.Send(1));
        s_items.Send(2);
        s_items.Receive();
    }
}

sealed class Parent
{
    private readonly Child _child;
    public readonly Chan<int> Items;
    public Parent() { _child = new Child(this); Items = Chan.Create<int>(); _child.Start(); } // expect: senders=none receivers=single
}

sealed class Child(Parent parent) { public void Start() => Task.Run(() => parent.Items.Receive()); }
