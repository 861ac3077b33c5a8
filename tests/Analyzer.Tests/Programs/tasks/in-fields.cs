// A task in a field that changes is joined only if nothing can have replaced it.
using System.Threading.Channels;

await StartThenStop.UseAsync();
await Restarted.UseAsync();
await StartedTwice.UseAsync();
await Forgotten.UseAsync();
await ForgottenThroughAnAlias.UseAsync();
await ForgottenByAnotherThread.UseAsync();
await ForgottenWhileStopping.UseAsync();
await ForgottenByStop.UseAsync();
await ForgottenBeforeAThrow.UseAsync();
await ForgottenByReference.UseAsync();
await OtherObjectStopped.UseAsync();
await TakenThenCleared.UseAsync();
await OldTaskAwaited.UseAsync();
await OldStopAwaited.UseAsync();
await StopThenDrain.UseAsync();
await RestartLeavesANewTask.UseAsync();
await RestartWaitsFirst.UseAsync();
await StartedOnDemand.UseAsync();
await StartedOnDemandByTwo.UseAsync();
await SwapMayFail.UseAsync();
await InAProperty.UseAsync();
await OnAThread.UseAsync();
await ChainBroken.UseAsync();
await ChainOfUnwrappedTasks.UseAsync();
await ChainThatCanBeCancelled.UseAsync();
await WaitsForEitherTask.UseAsync();
await ReturnsAnotherTask.UseAsync();
await PatternOfASubtype.UseAsync();
await SwapsTwoFields.UseAsync();
await ClearedByAnUnawaitedStop.UseAsync();
await OldValueFoundNull.UseAsync();
await LockedTaskOverwritten.UseAsync();

sealed class StartThenStop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new StartThenStop();
        it.Start();
        await it.StopAsync();
    }
}

sealed class Restarted
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new Restarted();
        for (var i = 0; i < 3; i++) { it.Start(); await it.StopAsync(); }
    }
}

sealed class StartedTwice
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new StartedTwice();
        it.Start();
        it.Start();
        await it.StopAsync();
    }
}

sealed class Forgotten
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    void Forget() => _loop = null;

    public static async Task UseAsync()
    {
        var it = new Forgotten();
        it.Start();
        it.Forget();
        await it.StopAsync();
    }
}

sealed class ForgottenThroughAnAlias
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    void Forget() => _loop = null;

    public static async Task UseAsync()
    {
        var it = new ForgottenThroughAnAlias();
        var all = new object[] { it };
        it.Start();
        ((ForgottenThroughAnAlias)all[0]).Forget();
        await it.StopAsync();
    }
}

sealed class ForgottenByAnotherThread
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    void Forget() => _loop = null;

    public static async Task UseAsync()
    {
        var it = new ForgottenByAnotherThread();
        _ = Task.Run(it.Forget);
        it.Start();
        await it.StopAsync();
    }
}

sealed class ForgottenWhileStopping
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    void Forget() => _loop = null;
    async Task LaterAsync() { await Task.Yield(); await StopAsync(); }

    public static async Task UseAsync()
    {
        var it = new ForgottenWhileStopping();
        it.Start();
        var stop = it.LaterAsync();
        it.Forget();
        await stop;
    }
}

sealed class ForgottenByStop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    async Task ResetAsync() { _loop = Task.CompletedTask; await StopAsync(); }

    public static async Task UseAsync()
    {
        var it = new ForgottenByStop();
        it.Start();
        await it.ResetAsync();
    }
}

sealed class ForgottenBeforeAThrow
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    void Fail() { _loop = null; throw new IOException(); }

    public static async Task UseAsync()
    {
        var it = new ForgottenBeforeAThrow();
        it.Start();
        try { it.Fail(); } catch (IOException) { }
        await it.StopAsync();
    }
}

sealed class ForgottenByReference
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    void StartAndForget() { ref var slot = ref _loop; Start(); slot = null; }

    public static async Task UseAsync()
    {
        var it = new ForgottenByReference();
        it.StartAndForget();
        await it.StopAsync();
    }
}

sealed class OtherObjectStopped
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new OtherObjectStopped();
        var other = new OtherObjectStopped();
        it.Start();
        if (other._loop is not null) await other._loop;
        it._c.Reader.TryRead(out _);
    }
}

sealed class TakenThenCleared
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task EndAsync() { var loop = _loop; _loop = null; if (loop is not null) await loop; _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new TakenThenCleared();
        it.Start();
        await it.EndAsync();
    }
}

sealed class OldTaskAwaited
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new OldTaskAwaited();
        var old = it._loop ?? Task.CompletedTask;
        it.Start();
        await old;
        it._c.Reader.TryRead(out _);
    }
}

sealed class OldStopAwaited
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task WaitAsync() { if (_loop is not null) await _loop; }

    public static async Task UseAsync()
    {
        var it = new OldStopAwaited();
        var stop = it.WaitAsync();
        it.Start();
        await stop;
        it._c.Reader.TryRead(out _);
    }
}

sealed class StopThenDrain
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task WaitAsync() { if (_loop is not null) await _loop; }

    public static async Task UseAsync()
    {
        var it = new StopThenDrain();
        it.Start();
        await it.WaitAsync();
        it._c.Reader.TryRead(out _);
    }
}

sealed class RestartLeavesANewTask
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task RestartAsync() { if (_loop is not null) await _loop; Start(); }

    public static async Task UseAsync()
    {
        var it = new RestartLeavesANewTask();
        await it.RestartAsync();
        it._c.Reader.TryRead(out _);
    }
}

sealed class RestartWaitsFirst
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task RestartAsync() { if (_loop is not null) await _loop; Start(); }

    public static async Task UseAsync()
    {
        var it = new RestartWaitsFirst();
        await it.RestartAsync();
        await it.RestartAsync();
    }
}

sealed class StartedOnDemand
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Ensure() { if (_loop == null || _loop.IsCompleted) _loop = Task.Run(() => _c.Reader.TryRead(out _)); }

    public static async Task UseAsync()
    {
        var it = new StartedOnDemand();
        for (var i = 0; i < 3; i++) it.Ensure();
    }
}

sealed class StartedOnDemandByTwo
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Ensure() => _loop ??= Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new StartedOnDemandByTwo();
        Parallel.For(0, 3, _ => it.Ensure());
    }
}

sealed class SwapMayFail
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop = Task.CompletedTask;
    void Swap() => Interlocked.CompareExchange(ref _loop, Task.Run(() => _c.Reader.TryRead(out _)), null);

    public static async Task UseAsync()
    {
        var it = new SwapMayFail();
        it.Swap();
        await it._loop!;
        it._c.Reader.TryRead(out _);
    }
}

sealed class InAProperty
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    public Task Loop { get; private set; } = Task.CompletedTask;
    void Start() => Loop = Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new InAProperty();
        it.Start();
        await it.Loop;
        it._c.Reader.TryRead(out _);
    }
}

sealed class OnAThread
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Thread? _thread;
    void Start() { _thread = new Thread(() => _c.Reader.TryRead(out _)); _thread.Start(); }

    public static async Task UseAsync()
    {
        var it = new OnAThread();
        it.Start();
        it._thread!.Join();
        it._c.Reader.TryRead(out _);
    }
}

sealed class ChainBroken
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task _tail = Task.CompletedTask;
    void Post() { _tail.ContinueWith(before => _c.Reader.TryRead(out _)); _tail = Task.CompletedTask; }

    public static async Task UseAsync()
    {
        var it = new ChainBroken();
        for (var i = 0; i < 3; i++) it.Post();
    }
}

sealed class ChainOfUnwrappedTasks
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task _tail = Task.CompletedTask;
    void Post() => _tail = _tail.ContinueWith(async _ => await _c.Reader.ReadAsync());

    public static async Task UseAsync()
    {
        var it = new ChainOfUnwrappedTasks();
        for (var i = 0; i < 3; i++) it.Post();
    }
}

sealed class ChainThatCanBeCancelled
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task _tail = Task.CompletedTask;
    void Post(CancellationToken stop) => _tail = _tail.ContinueWith(before => _c.Reader.TryRead(out _), stop);

    public static async Task UseAsync()
    {
        var it = new ChainThatCanBeCancelled();
        for (var i = 0; i < 3; i++) it.Post(new(i == 1));
    }
}

sealed class WaitsForEitherTask
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task EndAsync(bool now) { await (now ? Task.CompletedTask : _loop!); _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new WaitsForEitherTask();
        it.Start();
        await it.EndAsync(true);
    }
}

sealed class ReturnsAnotherTask
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    Task Pick(bool now) => now ? Task.CompletedTask : _loop!;

    public static async Task UseAsync()
    {
        var it = new ReturnsAnotherTask();
        it.Start();
        await it.Pick(true);
        it._c.Reader.TryRead(out _);
    }
}

sealed class PatternOfASubtype
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task EndAsync() { if (_loop is Task<int> { } loop) await loop; _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new PatternOfASubtype();
        it.Start();
        await it.EndAsync();
    }
}

sealed class SwapsTwoFields
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task StopAsync() { if (_loop is not null) await _loop; _c.Reader.TryRead(out _); }
    private Task? _spare;
    void Swap() => (_loop, _spare) = (_spare, _loop);

    public static async Task UseAsync()
    {
        var it = new SwapsTwoFields();
        it.Start();
        it.Swap();
        await it.StopAsync();
    }
}

sealed class ClearedByAnUnawaitedStop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    async Task EndAsync() { var loop = _loop!; _loop = Task.CompletedTask; await loop; }

    public static async Task UseAsync()
    {
        var it = new ClearedByAnUnawaitedStop();
        it.Start();
        _ = it.EndAsync();
        await it._loop!;
        it._c.Reader.TryRead(out _);
    }
}

sealed class OldValueFoundNull
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => _c.Reader.TryRead(out _));
    bool Begin() { if (_loop is null) Start(); return false; }

    public static async Task UseAsync()
    {
        var it = new OldValueFoundNull();
        switch (it._loop) { case not null when it.Begin(): case var _ when it.Begin(): break; case null: it._c.Reader.TryRead(out _); break; }
    }
}

sealed class LockedTaskOverwritten
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    private Task? _loop;
    void Start() => _loop = Task.Run(() => { lock (this) _c.Reader.TryRead(out _); });

    public static async Task UseAsync()
    {
        var it = new LockedTaskOverwritten();
        it.Start();
        it.Start();
        await it._loop!;
        it._c.Reader.TryRead(out _);
    }
}
