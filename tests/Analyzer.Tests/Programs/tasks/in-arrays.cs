// An array stands for all its tasks only if no store can overwrite another.
using System.Threading.Channels;

await Cases.ConstantSlots();
await Cases.SameSlotTwice();
await Cases.InitialElementReplaced();
await Cases.FilledByACounter();
await Cases.IndexWrapsRound();
await Cases.CounterSteppedBack();
await Cases.CounterAssignedInATuple();
await Cases.FilledTwice();
await Cases.InnerLoopRepeats();
await Cases.ConstantSlotInALoop();
await Cases.Cleared();
await Cases.SiblingsInARentedArray();
await Cases.EachWaitsForTheOneBefore();
await Cases.SlotLeftEmpty();

static class Cases
{
    public static async Task ConstantSlots()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var tasks = new Task[2];
        tasks[0] = Task.Run(() => c.Writer.TryWrite(1));
        tasks[1] = Task.Delay(1);
        await Task.WhenAll(tasks);
        c.Writer.TryWrite(1);
    }

    public static async Task SameSlotTwice()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var tasks = new Task[1];
        tasks[0] = Task.Run(() => c.Writer.TryWrite(1));
        tasks[0] = Task.Delay(1);
        await Task.WhenAll(tasks);
        c.Writer.TryWrite(1);
    }

    public static async Task InitialElementReplaced()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var tasks = new[] { Task.Run(() => c.Writer.TryWrite(1)) };
        tasks[0] = Task.FromResult(true);
        await Task.WhenAll(tasks);
        c.Writer.TryWrite(1);
    }

    public static async Task FilledByACounter()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < all.Length; i++) all[i] = Start();
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task IndexWrapsRound()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < 8; i++) all[i % 4] = Start();
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task CounterSteppedBack()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < 4; i++) { all[i] = Start(); if (Environment.TickCount > 0) i--; }
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task CounterAssignedInATuple()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < 4; i++) { all[i] = Start(); (i, _) = (Environment.TickCount % 4, 0); }
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task FilledTwice()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var round = 0; round < 2; round++) for (var i = 0; i < 4; i++) all[i] = Start();
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task InnerLoopRepeats()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < 4; i++) for (var j = 0; j < 2; j++) all[i] = Start();
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task ConstantSlotInALoop()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < 4; i++) all[0] = Start();
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task Cleared()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new object();
        var all = new Task[4];
        for (var i = 0; i < 4; i++) all[i] = Start();
        Array.Fill(all, Task.CompletedTask);
        Task.WaitAll(all);
        c.Writer.TryWrite(1);
        Task Start() => Task.Run(() => { lock (gate) c.Writer.TryWrite(1); });
    }

    public static async Task SiblingsInARentedArray()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var tasks = System.Buffers.ArrayPool<Task>.Shared.Rent(4);
        for (var used = 0; used < 4;) tasks[used++] = AskAsync();
        async Task AskAsync() { await Console.Out.WriteLineAsync(); c.Writer.TryWrite(1); }
    }

    public static async Task EachWaitsForTheOneBefore()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var tasks = new Task[4];
        for (var i = 0; i < 4; i++) tasks[i] = AskAsync(i - 1);
        async Task AskAsync(int before) { if (before >= 0) await tasks[before]; await Task.Yield(); c.Writer.TryWrite(1); }
    }

    public static async Task SlotLeftEmpty()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var tasks = new Task[2];
        tasks[0] = Task.Run(() => c.Writer.TryWrite(1));
        try { await Task.WhenAll(tasks); } catch (ArgumentException) { }
        c.Writer.TryWrite(1);
    }
}
