// A signal orders two operations, which is no proof and no evidence. Where it comes too early, the overlap is real.
using System.Collections.Concurrent;
using System.Threading.Channels;

await Cases.TaskCompletedByHand();
await Cases.SignalledTooEarly();
await Cases.AnotherSignal();
await Cases.SpawnedPathWaits();
await Cases.TaskPassedAsArgument();
await Cases.TwoTasksAndAnEvent();
await Cases.EmptySemaphore();
await Cases.PingPong();
await Cases.Countdown();
await Cases.Phases();
await Cases.BlockingQueue();
await Cases.OtherChannelCompleted();
await Cases.CompletionAwaited();
await Cases.AcknowledgedEachRound();
await Cases.TokenInAChannel();
await Cases.PoolFedByAChannel();
await Cases.PipelineStages();
await Cases.CancelledAfterwards();
await Cases.WaitsUntilCancelled();
await Cases.StoppedTooLate();
await Cases.SpinsOnAFlag();
await Cases.SpinUntil();
await Cases.MonitorPulse();
await Cases.OwnLatch();
await Cases.OwnBaton();
await Cases.OwnScope();
await Cases.NamedMutex();
await Cases.WriteLock();
await Cases.ReadLock();
await Cases.SpinningLock();
await Cases.CompareAndSwapLock();
await Cases.CountsWhatItSent();
await Cases.Throttled();

static class Cases
{
    public static async Task TaskCompletedByHand()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var done = new TaskCompletionSource();
        _ = Task.Run(() => { c.Writer.TryWrite(1); done.SetResult(); });
        await done.Task;
        c.Writer.TryWrite(1);
    }

    public static async Task SignalledTooEarly()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var done = new TaskCompletionSource();
        _ = Task.Run(() => { done.SetResult(); c.Writer.TryWrite(1); });
        await done.Task;
        c.Writer.TryWrite(1);
    }

    public static async Task AnotherSignal()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var done = new ManualResetEventSlim();
        var ready = new ManualResetEventSlim(true);
        _ = Task.Run(() => { c.Writer.TryWrite(1); done.Set(); });
        ready.Wait();
        c.Writer.TryWrite(1);
    }

    public static async Task SpawnedPathWaits()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var go = new TaskCompletionSource();
        _ = Task.Run(async () => { await go.Task; c.Writer.TryWrite(1); });
        c.Writer.TryWrite(1);
        go.SetResult();
    }

    public static async Task TaskPassedAsArgument()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var go = new TaskCompletionSource();
        _ = Later(go.Task);
        c.Writer.TryWrite(1);
        go.SetResult();
        async Task Later(Task start) { await start; c.Writer.TryWrite(1); }
    }

    public static async Task TwoTasksAndAnEvent()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var turn = new AutoResetEvent(false);
        await Task.WhenAll(Task.Run(() => { turn.WaitOne(); c.Writer.TryWrite(1); }), Task.Run(() => { c.Writer.TryWrite(1); turn.Set(); }));
    }

    public static async Task EmptySemaphore()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var done = new SemaphoreSlim(0);
        _ = Task.Run(() => { c.Writer.TryWrite(1); done.Release(); });
        await done.WaitAsync();
        c.Writer.TryWrite(1);
    }

    public static async Task PingPong()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        SemaphoreSlim ping = new(1), pong = new(0);
        _ = Task.Run(() => { while (true) { ping.Wait(); c.Writer.TryWrite(1); pong.Release(); } });
        while (true) { pong.Wait(); c.Writer.TryWrite(1); ping.Release(); }
    }

    public static async Task Countdown()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var left = new CountdownEvent(1);
        new Thread(() => { c.Writer.TryWrite(1); left.Signal(); }).Start();
        left.Wait();
        c.Writer.TryWrite(1);
    }

    public static async Task Phases()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var phase = new Barrier(2);
        _ = Task.Run(() => { c.Writer.TryWrite(1); phase.SignalAndWait(); });
        phase.SignalAndWait();
        c.Writer.TryWrite(1);
    }

    public static async Task BlockingQueue()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var done = new BlockingCollection<int>();
        _ = Task.Run(() => { c.Writer.TryWrite(1); done.Add(1); });
        done.Take();
        c.Writer.TryWrite(1);
    }

    public static async Task OtherChannelCompleted()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var items = Channel.CreateUnbounded<int>(); // expect: senders=once receivers=single
        _ = Task.Run(() => { c.Writer.TryWrite(1); items.Writer.TryWrite(1); items.Writer.Complete(); });
        await foreach (var item in items.Reader.ReadAllAsync()) Console.WriteLine(item);
        c.Writer.TryWrite(1);
    }

    public static async Task CompletionAwaited()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var done = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=none
        _ = Task.Run(() => { c.Writer.TryWrite(1); done.Writer.Complete(); });
        await done.Reader.Completion;
        c.Writer.TryWrite(1);
    }

    public static async Task AcknowledgedEachRound()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var acks = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=single
        for (var i = 0; i < 5; i++)
        {
            _ = Task.Run(() => { c.Writer.TryWrite(1); acks.Writer.TryWrite(1); });
            await acks.Reader.ReadAsync();
        }
    }

    public static async Task TokenInAChannel()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var slot = Channel.CreateBounded<int>(1); // expect: senders=many receivers=many|unknown
        await Parallel.ForAsync(0, 4, async (_, _) => { await slot.Writer.WriteAsync(0); c.Writer.TryWrite(1); slot.Reader.TryRead(out var _); });
    }

    public static async Task PoolFedByAChannel()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var jobs = Channel.CreateBounded<int>(1); // expect: senders=none receivers=many
        for (var i = 0; i < 4; i++) _ = Task.Run(async () => { await foreach (var job in jobs.Reader.ReadAllAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task PipelineStages()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var next = Channel.CreateUnbounded<int>(); // expect: senders=single receivers=single
        _ = Task.Run(() => { while (true) { c.Writer.TryWrite(1); next.Writer.TryWrite(1); } });
        await foreach (var job in next.Reader.ReadAllAsync()) c.Writer.TryWrite(1);
    }

    public static async Task CancelledAfterwards()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var stop = new CancellationTokenSource();
        stop.Token.Register(() => c.Writer.TryWrite(1));
        c.Writer.TryWrite(1);
        stop.Cancel();
    }

    public static async Task WaitsUntilCancelled()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var stop = new CancellationTokenSource();
        _ = Task.Run(() => { c.Writer.TryWrite(1); stop.Cancel(); });
        try { await Task.Delay(Timeout.Infinite, stop.Token); } catch (OperationCanceledException) { }
        c.Writer.TryWrite(1);
    }

    public static async Task StoppedTooLate()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var stop = new CancellationTokenSource();
        _ = Task.Run(() => { while (!stop.IsCancellationRequested) c.Writer.TryWrite(1); });
        c.Writer.TryWrite(1);
        stop.Cancel();
    }

    public static async Task SpinsOnAFlag()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var done = false;
        _ = Task.Run(() => { c.Writer.TryWrite(1); Volatile.Write(ref done, true); });
        while (!Volatile.Read(ref done)) Thread.Yield();
        c.Writer.TryWrite(1);
    }

    public static async Task SpinUntil()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var done = false;
        _ = Task.Run(() => { c.Writer.TryWrite(1); done = true; });
        SpinWait.SpinUntil(() => done);
        c.Writer.TryWrite(1);
    }

    public static async Task MonitorPulse()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var (gate, done) = (new object(), false);
        _ = Task.Run(() => { c.Writer.TryWrite(1); lock (gate) { done = true; Monitor.Pulse(gate); } });
        lock (gate) { while (!done) Monitor.Wait(gate); }
        c.Writer.TryWrite(1);
    }

    public static async Task OwnLatch()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var latch = new Latch();
        _ = Task.Run(() => { c.Writer.TryWrite(1); latch.Open(); });
        latch.Pass();
        c.Writer.TryWrite(1);
    }

    public static async Task OwnBaton()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var baton = new Baton();
        Parallel.For(0, 4, _ => { baton.Take(); c.Writer.TryWrite(1); baton.Give(); });
    }

    public static async Task OwnScope()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var baton = new Baton();
        Parallel.For(0, 4, _ => { using (baton.Hold()) c.Writer.TryWrite(1); });
    }

    public static async Task NamedMutex()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        using var mutex = new Mutex();
        Parallel.For(0, 4, _ => { mutex.WaitOne(); c.Writer.TryWrite(1); mutex.ReleaseMutex(); });
    }

    public static async Task WriteLock()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var gate = new ReaderWriterLockSlim();
        Parallel.For(0, 4, _ => { gate.EnterWriteLock(); c.Writer.TryWrite(1); gate.ExitWriteLock(); });
    }

    public static async Task ReadLock()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var gate = new ReaderWriterLockSlim();
        Parallel.For(0, 4, _ => { gate.EnterReadLock(); c.Writer.TryWrite(1); gate.ExitReadLock(); });
    }

    public static async Task SpinningLock()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var gate = new SpinLock();
        Parallel.For(0, 4, _ => { var taken = false; gate.Enter(ref taken); c.Writer.TryWrite(1); gate.Exit(); });
    }

    public static async Task CompareAndSwapLock()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var busy = 0;
        Parallel.For(0, 4, _ => { while (Interlocked.Exchange(ref busy, 1) == 1) { } c.Writer.TryWrite(1); Volatile.Write(ref busy, 0); });
    }

    public static async Task CountsWhatItSent()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var sent = 0;
        Parallel.For(0, 4, _ => { for (var i = 0; i < 9; i++) { c.Writer.TryWrite(1); Interlocked.Increment(ref sent); } });
    }

    public static async Task Throttled()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var slots = new SemaphoreSlim(3);
        Parallel.For(0, 9, _ => { slots.Wait(); c.Writer.TryWrite(1); slots.Release(); });
    }
}

sealed class Latch
{
    private volatile bool _open;

    public void Open() => _open = true;

    public void Pass() { while (!_open) Thread.Yield(); }
}

sealed class Baton : IDisposable
{
    private readonly AutoResetEvent _free = new(true);

    public void Take() => _free.WaitOne();

    public void Give() => _free.Set();

    public IDisposable Hold() { Take(); return this; }

    public void Dispose() => Give();
}
