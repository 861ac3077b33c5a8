// A handler of a C# event runs where the event is raised, as often as it was added.
using System.Threading.Channels;

await RaisedInTurn.UseAsync();
await AddedTwiceRaisedOnce.UseAsync();
await RaisedInParallel.UseAsync();
await RaisedBesideASend.UseAsync();
await AddedAfterTheSpawn.UseAsync();
await AsyncHandlers.UseAsync();
await OnlyTheLastTaskIsAwaited.UseAsync();
await LockOfEachHandler.UseAsync();
await WithASender.UseAsync();
await Static.UseAsync();
await ChannelAsArgument.UseAsync();
await InitialHandlerGetsIt.UseAsync();
await InvocationListRunInParallel.UseAsync();
await OwnAccessors.UseAsync();
await CombinedDelegate.UseAsync();
await CombinedTaskIsDropped.UseAsync();
await CombinedWaitIsRemoved.UseAsync();
await AssignedThenAdded.UseAsync();
await Forwarded.UseAsync();

sealed class RaisedInTurn
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var it = new RaisedInTurn();
        it.Tick += () => c.Writer.TryWrite(1);
        it.Tick += () => c.Writer.TryWrite(1);
        it.Raise();
        it.Raise();
    }
}

sealed class AddedTwiceRaisedOnce
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var it = new AddedTwiceRaisedOnce();
        for (var i = 0; i < 2; i++) it.Tick += () => c.Writer.TryWrite(1);
        it.Raise();
    }
}

sealed class RaisedInParallel
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var it = new RaisedInParallel();
        it.Tick += () => c.Writer.TryWrite(1);
        Parallel.For(0, 4, _ => it.Raise());
    }
}

sealed class RaisedBesideASend
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var it = new RaisedBesideASend();
        it.Tick += () => c.Writer.TryWrite(1);
        _ = Task.Run(it.Raise);
        c.Writer.TryWrite(2);
    }
}

sealed class AddedAfterTheSpawn
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new AddedAfterTheSpawn();
        _ = Task.Run(it.Raise);
        it.Tick += () => c.Writer.TryWrite(1);
        c.Writer.TryWrite(2);
    }
}

sealed class AsyncHandlers
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new AsyncHandlers();
        for (var i = 0; i < 2; i++) it.Tick += async () => await c.Writer.WriteAsync(1);
        it.Raise();
    }
}

sealed class OnlyTheLastTaskIsAwaited
{
    public event Func<Task>? Tick;

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new OnlyTheLastTaskIsAwaited();
        it.Tick += async () => await c.Writer.WriteAsync(1);
        it.Tick += () => Task.CompletedTask;
        await it.Tick!();
        c.Writer.TryWrite(2);
    }
}

sealed class LockOfEachHandler
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new LockOfEachHandler();
        for (var i = 0; i < 2; i++) { var gate = new object(); it.Tick += () => { lock (gate) c.Writer.TryWrite(1); }; }
        Parallel.For(0, 4, _ => it.Raise());
    }
}

sealed class WithASender
{
    public event EventHandler Tick = delegate { };
    void Raise() => Tick(this, EventArgs.Empty);

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var it = new WithASender();
        it.Tick += (_, _) => c.Writer.TryWrite(1);
        it.Raise();
        it.Raise();
    }
}

sealed class Static
{
    public static event Action? Tick;

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        Action post = () => c.Writer.TryWrite(1);
        Tick += post;
        Tick?.Invoke();
        Tick?.Invoke();
        Tick -= post;
    }
}

sealed class ChannelAsArgument
{
    public event Action<Channel<int>>? Tick;

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none|once|single|unknown
        var it = new ChannelAsArgument();
        it.Tick += to => Task.Run(() => to.Writer.TryWrite(1));
        it.Tick!(c);
        c.Writer.TryWrite(2);
    }
}

sealed class InitialHandlerGetsIt
{
    public event Action<Channel<int>> Tick = to => Task.Run(() => to.Writer.TryWrite(1));

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none|once|single|unknown
        var it = new InitialHandlerGetsIt();
        it.Tick(c);
        c.Writer.TryWrite(2);
    }
}

sealed class InvocationListRunInParallel
{
    public event Action? Tick;

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new InvocationListRunInParallel();
        it.Tick += () => c.Writer.TryWrite(1);
        it.Tick += () => c.Writer.TryWrite(1);
        Parallel.ForEach(it.Tick!.GetInvocationList(), handler => ((Action)handler)());
    }
}

sealed class OwnAccessors
{
    public event Action Tick { add => Task.Run(value); remove { } }

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new OwnAccessors();
        it.Tick += () => c.Writer.TryWrite(1);
        c.Writer.TryWrite(2);
    }
}

sealed class CombinedDelegate
{


    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var it = new CombinedDelegate();
        Action? post = () => c.Writer.TryWrite(1);
        for (var i = 0; i < 2; i++) post += post;
        post();
    }
}

sealed class CombinedTaskIsDropped
{


    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new CombinedTaskIsDropped();
        Func<Task> post = async () => await c.Writer.WriteAsync(1);
        post += () => Task.CompletedTask;
        await post();
        c.Writer.TryWrite(2);
    }
}

sealed class CombinedWaitIsRemoved
{


    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new CombinedWaitIsRemoved();
        var task = Task.Run(() => c.Writer.TryWrite(1));
        Action? wait = () => task.Wait();
        wait -= wait;
        wait?.Invoke();
        c.Writer.TryWrite(2);
    }
}

sealed class AssignedThenAdded
{
    public event Func<Task>? Tick;

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new AssignedThenAdded();
        it.Tick = async () => await c.Writer.WriteAsync(1);
        it.Tick += () => Task.CompletedTask;
        await it.Tick();
        c.Writer.TryWrite(2);
    }
}

sealed class Forwarded
{
    public event Action? Tick;
    void Raise() => Tick?.Invoke();

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var it = new Forwarded();
        it.Tick += () => c.Writer.TryWrite(1);
        var other = new Forwarded();
        other.Tick += it.Tick;
        _ = Task.Run(other.Raise);
        it.Raise();
    }
}
