// Conditions that let one operation run at a time, and others that only look like them.
using System.Collections.Concurrent;
using System.Threading.Channels;

await Cases.OppositeTests();
await Cases.SameTestTwice();
await Cases.UnrelatedOptions();
await Cases.ModesOfAnEnum();
await Cases.SwitchThenIf();
await Cases.TestedInsideTheTasks();
await Cases.EarlyReturn();
await Cases.Thresholds();
await Cases.FirstRoundOnly();
await Cases.EveryOtherRound();
await Cases.AllButTheFirstRound();
await Cases.FilteredItems();
await Cases.LeaderOfAPool();
await Cases.RoleAsArgument();
await Cases.StartedOnDemand();
await Cases.TwoStartsBehindOneFlag();
await Cases.DecidedUnderALock();
await Cases.StateMachine();
await Cases.HelperDecides();
await Cases.FirstToAddAKey();
await Cases.WorkersOnAQueue();
await Cases.FirstToSetAResult();
await Cases.OnlyIfNoneYet();
await Cases.BusyCounter();
await Cases.LastOneOut();
await Cases.RestartedWhenOver();
await Cases.RestartedByStatus();
await Cases.PoolOfOne();
await Cases.PoolOfOneInAVariable();
await Cases.ConfiguredPool();

static class Cases
{
    public static async Task OppositeTests()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var fast = Environment.TickCount > 0;
        if (fast) _ = Task.Run(() => c.Writer.TryWrite(1));
        if (!fast) c.Writer.TryWrite(1);
    }

    public static async Task SameTestTwice()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var fast = Environment.TickCount > 0;
        if (fast) _ = Task.Run(() => c.Writer.TryWrite(1));
        if (fast) c.Writer.TryWrite(1);
    }

    public static async Task UnrelatedOptions()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var options = new Options();
        if (options.Left) _ = Task.Run(() => c.Writer.TryWrite(1));
        if (options.Right) c.Writer.TryWrite(1);
    }

    public static async Task ModesOfAnEnum()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var options = new Options();
        if (options.Mode == Mode.Push) _ = Task.Run(() => c.Writer.TryWrite(1));
        if (options.Mode == Mode.Pull) _ = Task.Run(() => c.Writer.TryWrite(1));
    }

    public static async Task SwitchThenIf()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var mode = (Mode)Environment.TickCount;
        switch (mode) { case Mode.Push: _ = Task.Run(() => c.Writer.TryWrite(1)); break; }
        if (mode != Mode.Push) c.Writer.TryWrite(1);
    }

    public static async Task TestedInsideTheTasks()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var left = Environment.TickCount > 0;
        await Task.WhenAll(Task.Run(() => { if (left) c.Writer.TryWrite(1); }), Task.Run(() => { if (!left) c.Writer.TryWrite(1); }));
    }

    public static async Task EarlyReturn()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var inline = Environment.TickCount > 0;
        if (!inline) _ = Task.Run(() => c.Writer.TryWrite(1));
        Finish();
        void Finish() { if (!inline) return; c.Writer.TryWrite(1); }
    }

    public static async Task Thresholds()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var size = Environment.TickCount;
        if (size > 100) _ = Task.Run(() => c.Writer.TryWrite(1));
        if (size <= 100) c.Writer.TryWrite(1);
    }

    public static async Task FirstRoundOnly()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        for (var i = 0; i < 5; i++) if (i == 0) _ = Task.Run(() => c.Writer.TryWrite(1));
    }

    public static async Task EveryOtherRound()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        for (var i = 0; i < 5; i++) if (i % 2 == 0) _ = Task.Run(() => c.Writer.TryWrite(1));
    }

    public static async Task AllButTheFirstRound()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        for (var i = 0; i < 5; i++) if (i != 0) _ = Task.Run(() => c.Writer.TryWrite(1));
    }

    public static async Task FilteredItems()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        foreach (var line in File.ReadLines("in")) if (line.StartsWith('a')) _ = Task.Run(() => c.Writer.TryWrite(1));
    }

    public static async Task LeaderOfAPool()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        for (var i = 0; i < 4; i++)
        {
            var id = i;
            _ = Task.Run(() => { if (id == 0) c.Writer.TryWrite(1); });
        }
    }

    public static async Task RoleAsArgument()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        await Task.WhenAll(Task.Run(() => Work(true)), Task.Run(() => Work(false)));
        void Work(bool leads) { if (leads) c.Writer.TryWrite(1); }
    }

    public static async Task StartedOnDemand()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var started = false;
        Ensure();
        Ensure();
        void Ensure() { if (started) return; started = true; _ = Task.Run(() => c.Writer.TryWrite(1)); }
    }

    public static async Task TwoStartsBehindOneFlag()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var started = false;
        if (!started) { started = true; _ = Task.Run(() => c.Writer.TryWrite(1)); _ = Task.Run(() => c.Writer.TryWrite(1)); }
    }

    public static async Task DecidedUnderALock()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var (gate, running) = (new object(), false);
        Parallel.For(0, 4, _ =>
        {
            var start = false;
            lock (gate) { if (!running) { running = true; start = true; } }
            if (start) c.Writer.TryWrite(1);
        });
    }

    public static async Task StateMachine()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var options = new Options();
        for (var i = 0; i < 4; i++) if (options.Mode == Mode.Push) { options.Mode = Mode.Pull; _ = Task.Run(() => c.Writer.TryWrite(1)); }
    }

    public static async Task HelperDecides()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var options = new Options();
        for (var i = 0; i < 4; i++) if (options.TryBegin()) _ = Task.Run(() => c.Writer.TryWrite(1));
    }

    public static async Task FirstToAddAKey()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var seen = new ConcurrentDictionary<string, int>();
        Parallel.For(0, 4, i => { if (seen.TryAdd("only", i)) c.Writer.TryWrite(1); });
    }

    public static async Task WorkersOnAQueue()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var work = new ConcurrentQueue<int>([1, 2, 3]);
        Parallel.For(0, 4, _ => { while (work.TryDequeue(out var item)) if (item > 0) c.Writer.TryWrite(1); });
    }

    public static async Task FirstToSetAResult()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var won = new TaskCompletionSource();
        Parallel.For(0, 4, _ => { if (won.TrySetResult()) c.Writer.TryWrite(1); });
    }

    public static async Task OnlyIfNoneYet()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var tasks = new List<Task>();
        for (var i = 0; i < 4; i++) if (tasks.Count == 0) tasks.Add(Task.Run(() => c.Writer.TryWrite(1)));
    }

    public static async Task BusyCounter()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var active = 0;
        for (var i = 0; i < 4; i++) if (active < 1) { active++; _ = Task.Run(() => { c.Writer.TryWrite(1); active--; }); }
    }

    public static async Task LastOneOut()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var left = 4;
        Parallel.For(0, 4, _ => { if (Interlocked.Decrement(ref left) == 0) c.Writer.TryWrite(1); });
    }

    public static async Task RestartedWhenOver()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        Task? loop = null;
        for (var i = 0; i < 4; i++) if (loop is null or { IsCompleted: true }) loop = Task.Run(() => c.Reader.TryRead(out _));
    }

    public static async Task RestartedByStatus()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        var loop = Task.CompletedTask;
        for (var i = 0; i < 4; i++) if (loop.Status == TaskStatus.RanToCompletion) loop = Task.Run(() => c.Reader.TryRead(out _));
    }

    public static async Task PoolOfOne()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        const int Workers = 1;
        for (var i = 0; i < Workers; i++) _ = Task.Run(() => c.Reader.TryRead(out _));
    }

    public static async Task PoolOfOneInAVariable()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        var workers = 1;
        await Task.WhenAll(Enumerable.Range(0, workers).Select(i => Task.Run(() => c.Reader.TryRead(out _))));
    }

    public static async Task ConfiguredPool()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many
        var workers = Environment.ProcessorCount;
        if (workers > 64) throw new InvalidOperationException();
        for (var i = 0; i < workers; i++) _ = Task.Run(() => c.Reader.TryRead(out _));
    }
}

enum Mode { Push, Pull }

sealed class Options
{
    private bool _begun;

    public bool Left { get; set; }

    public bool Right { get; set; }

    public Mode Mode { get; set; }

    public bool TryBegin() { var first = !_begun; _begun = true; return first; }
}
