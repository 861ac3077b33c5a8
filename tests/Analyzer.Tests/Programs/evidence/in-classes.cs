// Classes that keep their uses apart by state, signals and helpers, and some that fail to.
using System.Collections.Concurrent;
using System.Threading.Channels;

await DrainFlag.UseAsync();
await WorkCounter.UseAsync();
await StateEnum.UseAsync();
await StateProperty.UseAsync();
await ThrowsIfStarted.UseAsync();
await ExchangeOfAnObject.UseAsync();
await TriesTheSemaphore.UseAsync();
await PermitPassedToTheTask.UseAsync();
await StoppedSignal.UseAsync();
await TicketQueue.UseAsync();
await KeyedLock.UseAsync();
await LockBehindAnInterface.UseAsync();
await LockInAStruct.UseAsync();
await LockFromAProperty.UseAsync();
await LockOnAType.UseAsync();
await LockOnAString.UseAsync();
await PollsTheTask.UseAsync();
await WaitsForAnyOfOne.UseAsync();
await WhenEach.UseAsync();
await WinnerComparedLater.UseAsync();
await WaitResultKept.UseAsync();
await KeepsThePendingRead.UseAsync();
await ThreadIsAlive.UseAsync();
await TokenSourceDisposedAfterTimeout.UseAsync();
await WaitAsyncWithTheSameToken.UseAsync();
await WaitsInALambda.UseAsync();
await WaitsInDispose.UseAsync();
await LockGivenToAJob.UseAsync();
await TaskJoinedUnderTheLock.UseAsync();
await TaskJoinedUnderItsOwnLock.UseAsync();
await FiresAndForgets.UseAsync();
await ParallelUnderOneLock.UseAsync();
await ParallelUnderOneLockInAHelper.UseAsync();
await LoopStopsOnlyIfDisposed.UseAsync();
await CountsUnderALock.UseAsync();
await LogsWhenVerbose.UseAsync();
await StartGate.UseAsync();
await DoneCountdown.UseAsync();
await StopsAtALimit.UseAsync();
await RunningFlag.UseAsync();
await ValidatesItsArgument.UseAsync();
await OpensAScope.UseAsync();

sealed class DrainFlag
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private readonly object _gate = new();
    private bool _draining;
    void Post() { lock (_gate) { if (_draining) return; _draining = true; } _ = Task.Run(Drain); }
    void Drain() { while (_c.Reader.TryRead(out _)) { } lock (_gate) _draining = false; }

    public static async Task UseAsync()
    {
        var it = new DrainFlag();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class WorkCounter
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private int _work;
    void Post() { if (Interlocked.Increment(ref _work) == 1) ThreadPool.QueueUserWorkItem(_ => Drain()); }
    void Drain() { do _c.Reader.TryRead(out _); while (Interlocked.Decrement(ref _work) > 0); }

    public static async Task UseAsync()
    {
        var it = new WorkCounter();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class StateEnum
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private enum State { Idle, Running }
    private State _state;
    void Post() { switch (_state) { case State.Idle: _state = State.Running; _ = Task.Run(() => _c.Reader.TryRead(out _)); break; } }

    public static async Task UseAsync()
    {
        var it = new StateEnum();
        it.Post();
        it.Post();
    }
}

sealed class StateProperty
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private CancellationTokenSource? _stop;
    bool IsRunning => _stop is not null;
    void Post() { if (IsRunning) return; _stop = new(); _ = Task.Run(() => _c.Reader.TryRead(out _)); }

    public static async Task UseAsync()
    {
        var it = new StateProperty();
        it.Post();
        it.Post();
    }
}

sealed class ThrowsIfStarted
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private bool _started;
    void Claim() { if (_started) throw new InvalidOperationException(); _started = true; }
    void Post() { Claim(); _ = Task.Run(() => _c.Reader.TryRead(out _)); }

    public static async Task UseAsync()
    {
        var it = new ThrowsIfStarted();
        it.Post();
        it.Post();
    }
}

sealed class ExchangeOfAnObject
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private object? _ticket = new();
    void Post() { if (Interlocked.Exchange(ref _ticket, null) is not null) _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new ExchangeOfAnObject();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class TriesTheSemaphore
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private readonly SemaphoreSlim _free = new(1, 1);
    void Post() { if (!_free.Wait(0)) return; _ = Task.Run(() => { try { _c.Reader.TryRead(out _); } finally { _free.Release(); } }); }

    public static async Task UseAsync()
    {
        var it = new TriesTheSemaphore();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class PermitPassedToTheTask
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private readonly SemaphoreSlim _free = new(1, 1);
    async Task PostAsync() { await _free.WaitAsync(); _ = Task.Run(() => _c.Writer.TryWrite(1)).ContinueWith(_ => _free.Release()); }

    public static async Task UseAsync()
    {
        var it = new PermitPassedToTheTask();
        for (var i = 0; i < 4; i++) await it.PostAsync();
    }
}

sealed class StoppedSignal
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private readonly TaskCompletionSource _stopped = new();
    void Start() => _ = Task.Run(async () => { try { while (await _c.Reader.WaitToReadAsync()) _c.Reader.TryRead(out _); } finally { _stopped.TrySetResult(); } });
    async Task StopAsync() { _c.Writer.Complete(); await _stopped.Task; _c.Reader.TryRead(out _); }

    public static async Task UseAsync()
    {
        var it = new StoppedSignal();
        it.Start();
        await it.StopAsync();
    }
}

sealed class TicketQueue
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private Task _last = Task.CompletedTask;
    async Task PostAsync()
    {
        var mine = new TaskCompletionSource();
        await Interlocked.Exchange(ref _last, mine.Task);
        try { _c.Writer.TryWrite(1); } finally { mine.SetResult(); }
    }

    public static async Task UseAsync()
    {
        var it = new TicketQueue();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class KeyedLock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private readonly ConcurrentDictionary<string, SemaphoreSlim> _locks = new();
    async Task PostAsync() { var gate = _locks.GetOrAdd("c", _ => new(1)); await gate.WaitAsync(); try { _c.Writer.TryWrite(1); } finally { gate.Release(); } }

    public static async Task UseAsync()
    {
        var it = new KeyedLock();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class LockBehindAnInterface
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private interface ITurns { Task<IDisposable> NextAsync(); }
    private sealed class Turns : ITurns, IDisposable
    {
        private readonly SemaphoreSlim _permits = new(1);
        public async Task<IDisposable> NextAsync() { await _permits.WaitAsync(); return this; }
        public void Dispose() => _permits.Release();
    }
    private readonly ITurns _turns = new Turns();
    async Task PostAsync() { using (await _turns.NextAsync()) _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new LockBehindAnInterface();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class LockInAStruct
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private readonly object _gate = new();
    private readonly struct Held : IDisposable
    {
        private readonly object _gate;
        public Held(object gate) => Monitor.Enter(_gate = gate);
        public void Dispose() => Monitor.Exit(_gate);
    }
    void Post() { using (new Held(_gate)) _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new LockInAStruct();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class LockFromAProperty
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private readonly object _gate = new();
    object SyncRoot => _gate;
    void Post() { lock (SyncRoot) _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new LockFromAProperty();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class LockOnAType
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    void Post() { lock (GetType()) _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new LockOnAType();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class LockOnAString
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    void Post() { lock ("sends") _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new LockOnAString();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class PollsTheTask
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new PollsTheTask();
        var task = Task.Run(() => it._c.Reader.TryRead(out _));
        while (task.Status != TaskStatus.RanToCompletion) await Task.Delay(1);
        it._c.Reader.TryRead(out _);
    }
}

sealed class WaitsForAnyOfOne
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new WaitsForAnyOfOne();
        var tasks = new List<Task> { Task.Run(() => it._c.Reader.TryRead(out _)) };
        while (tasks.Count > 0) tasks.Remove(await Task.WhenAny(tasks));
        it._c.Reader.TryRead(out _);
    }
}

sealed class WhenEach
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new WhenEach();
        await foreach (var done in Task.WhenEach(Task.Run(() => it._c.Reader.TryRead(out _)))) await done;
        it._c.Reader.TryRead(out _);
    }
}

sealed class WinnerComparedLater
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new WinnerComparedLater();
        var read = it._c.Reader.ReadAsync().AsTask();
        var timedOut = await Task.WhenAny(read, Task.Delay(9)) != read;
        Console.WriteLine(timedOut);
        if (timedOut) return;
        it._c.Reader.TryRead(out _);
    }
}

sealed class WaitResultKept
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new WaitResultKept();
        var task = Task.Run(() => it._c.Reader.TryRead(out _));
        var done = task.Wait(9);
        Console.WriteLine(done);
        if (done) it._c.Reader.TryRead(out _);
    }
}

sealed class KeepsThePendingRead
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new KeepsThePendingRead();
        Task<int>? read = null;
        while (true)
        {
            read ??= it._c.Reader.ReadAsync().AsTask();
            await Task.WhenAny(read, Task.Delay(9));
            if (read.IsCompletedSuccessfully) read = null;
        }
    }
}

sealed class ThreadIsAlive
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new ThreadIsAlive();
        Thread? thread = null;
        for (var i = 0; i < 3; i++) if (thread is not { IsAlive: true }) (thread = new(() => it._c.Reader.TryRead(out _))).Start();
    }
}

sealed class TokenSourceDisposedAfterTimeout
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new TokenSourceDisposedAfterTimeout();
        while (true)
        {
            using var limit = new CancellationTokenSource(9);
            try { await it._c.Reader.ReadAsync(limit.Token).AsTask().WaitAsync(limit.Token); } catch (OperationCanceledException) { }
        }
    }
}

sealed class WaitAsyncWithTheSameToken
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown


    public static async Task UseAsync()
    {
        var it = new WaitAsyncWithTheSameToken();
        var stop = new CancellationTokenSource(9).Token;
        try { await it._c.Reader.ReadAsync(stop).AsTask().WaitAsync(stop); } catch (OperationCanceledException) { }
        it._c.Reader.TryRead(out _);
    }
}

sealed class WaitsInALambda
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    static void Timed(Action action) => action();

    public static async Task UseAsync()
    {
        var it = new WaitsInALambda();
        var task = Task.Run(() => it._c.Reader.TryRead(out _));
        Timed(() => task.Wait());
        it._c.Reader.TryRead(out _);
    }
}

sealed class WaitsInDispose
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    sealed class Owner(Task task) : IDisposable { public void Dispose() => task.Wait(); }

    public static async Task UseAsync()
    {
        var it = new WaitsInDispose();
        using (new Owner(Task.Run(() => it._c.Reader.TryRead(out _)))) { }
        it._c.Reader.TryRead(out _);
    }
}

sealed class LockGivenToAJob
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    sealed class Job(object gate, LockGivenToAJob it) { public void Run() { lock (gate) it._c.Writer.TryWrite(1); } }

    public static async Task UseAsync()
    {
        var it = new LockGivenToAJob();
        var gate = new object();
        _ = Task.Run(new Job(gate, it).Run);
        lock (gate) it._c.Writer.TryWrite(1);
    }
}

sealed class TaskJoinedUnderTheLock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private static readonly SemaphoreSlim s_gate = new(1, 1);
    async Task PostAsync()
    {
        await s_gate.WaitAsync();
        try { var sent = _c.Writer.WriteAsync(1).AsTask(); await Task.WhenAll(sent, Task.Delay(1)); } finally { s_gate.Release(); }
    }

    public static async Task UseAsync()
    {
        var it = new TaskJoinedUnderTheLock();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class TaskJoinedUnderItsOwnLock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
    private readonly SemaphoreSlim _gate = new(1, 1);
    async Task PostAsync()
    {
        await _gate.WaitAsync();
        try { var sent = _c.Writer.WriteAsync(1).AsTask(); await Task.WhenAll(sent, Task.Delay(1)); } finally { _gate.Release(); }
    }

    public static async Task UseAsync()
    {
        var it = new TaskJoinedUnderItsOwnLock();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class FiresAndForgets
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many
    static async void Forget(Task task) { try { await task; } catch (IOException) { } }

    public static async Task UseAsync()
    {
        var it = new FiresAndForgets();
        Forget(Task.Run(() => it._c.Reader.TryRead(out _)));
        it._c.Reader.TryRead(out _);
    }
}

sealed class ParallelUnderOneLock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    static readonly object s_gate = new();

    public static async Task UseAsync()
    {
        var it = new ParallelUnderOneLock();
        lock (s_gate) Parallel.For(0, 4, _ => it._c.Writer.TryWrite(1));
    }
}

sealed class ParallelUnderOneLockInAHelper
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    static readonly object s_gate = new();
    void Post() { lock (s_gate) Parallel.For(0, 4, _ => _c.Writer.TryWrite(1)); }

    public static async Task UseAsync()
    {
        var it = new ParallelUnderOneLockInAHelper();
        await Task.Run(it.Post);
    }
}

sealed class LoopStopsOnlyIfDisposed
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    private bool _disposed;
    void Post() { if (_disposed) throw new ObjectDisposedException("it"); _c.Writer.TryWrite(1); }
    internal void Close() => _disposed = true;

    public static async Task UseAsync()
    {
        var it = new LoopStopsOnlyIfDisposed();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class CountsUnderALock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    private readonly object _gate = new();
    private int _sent;
    void Post() { _c.Writer.TryWrite(1); lock (_gate) _sent++; }

    public static async Task UseAsync()
    {
        var it = new CountsUnderALock();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class LogsWhenVerbose
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    private bool _verbose = true;
    void Post() { if (_verbose) Console.WriteLine(); _c.Writer.TryWrite(1); _verbose = false; }

    public static async Task UseAsync()
    {
        var it = new LogsWhenVerbose();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class StartGate
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none


    public static async Task UseAsync()
    {
        var it = new StartGate();
        var go = new TaskCompletionSource();
        var tasks = Enumerable.Range(0, 4).Select(async _ => { await go.Task; it._c.Writer.TryWrite(1); }).ToList();
        go.SetResult();
        await Task.WhenAll(tasks);
    }
}

sealed class DoneCountdown
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none


    public static async Task UseAsync()
    {
        var it = new DoneCountdown();
        var left = new CountdownEvent(4);
        for (var i = 0; i < 4; i++) new Thread(() => { it._c.Writer.TryWrite(1); left.Signal(); }).Start();
        left.Wait();
    }
}

sealed class StopsAtALimit
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
    private int _sent;
    void Post() { while (Interlocked.Increment(ref _sent) < 100) _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new StopsAtALimit();
        Parallel.For(0, 4, _ => it.Post());
    }
}

sealed class RunningFlag
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    private volatile bool _running = true;

    public static async Task UseAsync()
    {
        var it = new RunningFlag();
        for (var i = 0; i < 2; i++) _ = Task.Run(() => { while (it._running) it._c.Writer.TryWrite(1); });
        it._running = false;
    }
}

sealed class ValidatesItsArgument
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    void Post(int item) { if (item < 0) throw new ArgumentException("item"); _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new ValidatesItsArgument();
        Parallel.For(0, 4, it.Post);
    }
}

sealed class OpensAScope
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
    void Post() { using var file = File.OpenRead("in"); _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new OpensAScope();
        Parallel.For(0, 4, _ => it.Post());
    }
}
