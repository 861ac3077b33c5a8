// An overlap needs an operation that is not withdrawn, or an exception that a program must expect.
using System.Threading.Channels;

await Cases.CancelledInFinally();
await Cases.CancelledThroughAHelper();
await Cases.LoopCancelledThenDrained();
await Cases.EnumerationCancelledThenDrained();
await Cases.CancelsOnlyTheTimer();
await Cases.RacesWithTheToken();
await Cases.RacesWithATimer();
await Cases.RestartedWithoutAWait();
await Cases.FormatsBeforeTheWait();
await Cases.OwnLogBeforeTheWait();
await Cases.OwnCheckBeforeTheWait();
await Cases.ReadsAFileBeforeTheWait();
await Cases.TimesAThread();
await Cases.LogsInACallee();
await Cases.LogsInARetryLoop();
await Cases.SleepsBeforeTheWait();
await Cases.WaitTimesOut();
await Cases.NeverWaitedFor();
await Cases.OptionalTaskMayBeNull();
await Cases.NullInAListOfTasks();
await Cases.NullRival();
await Cases.NoTaskIsNull();

static class Cases
{
    public static async Task CancelledInFinally()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        while (true)
        {
            using var limit = new CancellationTokenSource();
            try { await Task.WhenAny(c.Reader.ReadAsync(limit.Token).AsTask(), Task.Delay(9)); }
            finally { await limit.CancelAsync(); }
        }
    }

    public static async Task CancelledThroughAHelper()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        while (true)
        {
            using var limit = new CancellationTokenSource();
            await Task.WhenAny(Read(limit.Token), Task.Delay(9));
            limit.Cancel();
        }

        async Task Read(CancellationToken token) => await c.Reader.ReadAsync(token);
    }

    public static async Task LoopCancelledThenDrained()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        await RunAsync(new());
        c.Reader.TryRead(out _);
        async Task RunAsync(CancellationTokenSource stop) { await Task.WhenAny(LoopAsync(stop.Token), Task.Delay(9)); stop.Cancel(); }
        async Task LoopAsync(CancellationToken token) { while (true) await c.Reader.ReadAsync(token); }
    }

    public static async Task EnumerationCancelledThenDrained()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many
        var stop = new CancellationTokenSource();
        _ = LoopAsync(stop.Token);
        stop.Cancel();
        c.Reader.TryRead(out _);
        async Task LoopAsync(CancellationToken token) { await foreach (var item in c.Reader.ReadAllAsync(token)) await Task.Yield(); }
    }

    public static async Task CancelsOnlyTheTimer()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many
        while (true)
        {
            using var limit = new CancellationTokenSource();
            await Task.WhenAny(c.Reader.ReadAsync().AsTask(), Task.Delay(9, limit.Token));
            limit.Cancel();
        }
    }

    public static async Task RacesWithTheToken()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        var token = new CancellationTokenSource(99).Token;
        while (!token.IsCancellationRequested)
            await Task.WhenAny(c.Reader.ReadAsync(token).AsTask(), Task.Delay(Timeout.Infinite, token));
    }

    public static async Task RacesWithATimer()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many
        var token = new CancellationTokenSource(99).Token;
        while (!token.IsCancellationRequested) await Task.WhenAny(c.Reader.ReadAsync(token).AsTask(), Task.Delay(9, token));
    }

    public static async Task RestartedWithoutAWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many
        while (true)
        {
            var stop = new CancellationTokenSource();
            _ = Task.Run(async () => { while (await c.Reader.WaitToReadAsync(stop.Token)) c.Reader.TryRead(out _); });
            await Task.Delay(9);
            stop.Cancel();
        }
    }

    public static async Task FormatsBeforeTheWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        try { var task = Task.Run(() => c.Writer.TryWrite(1)); Console.WriteLine($"started {DateTime.Now:T}"); await task; }
        catch (Exception) { c.Writer.TryWrite(1); }
    }

    public static async Task OwnLogBeforeTheWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        try { var task = Task.Run(() => c.Writer.TryWrite(1)); Log("started"); await task; }
        finally { c.Writer.TryWrite(1); }
    }

    public static async Task OwnCheckBeforeTheWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        try { var task = Task.Run(() => c.Writer.TryWrite(1)); Check(Environment.TickCount); await task; }
        finally { c.Writer.TryWrite(1); }
    }

    public static async Task ReadsAFileBeforeTheWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        try { var task = Task.Run(() => c.Writer.TryWrite(1)); File.ReadAllText("in"); await task; }
        finally { c.Writer.TryWrite(1); }
    }

    public static async Task TimesAThread()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var thread = new Thread(() => c.Writer.TryWrite(1));
        try { thread.Start(); var watch = System.Diagnostics.Stopwatch.StartNew(); thread.Join(); watch.Stop(); }
        finally { c.Writer.TryWrite(1); }
    }

    public static async Task LogsInACallee()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        try { await Run(); } finally { c.Writer.TryWrite(1); }
        async Task Run() { var task = Task.Run(() => c.Writer.TryWrite(1)); Console.WriteLine(); await task; }
    }

    public static async Task LogsInARetryLoop()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
        while (true)
        {
            try { var task = Task.Run(() => c.Reader.TryRead(out _)); Console.WriteLine(); await Task.WhenAll(task, Task.Delay(1)); }
            catch (Exception) { }
        }
    }

    public static async Task SleepsBeforeTheWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        try { var task = Task.Run(() => c.Writer.TryWrite(1)); await Task.Delay(5); await task; }
        finally { c.Writer.TryWrite(1); }
    }

    public static async Task WaitTimesOut()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        try { await Task.Run(() => c.Writer.TryWrite(1)).WaitAsync(TimeSpan.FromSeconds(1)); }
        finally { c.Writer.TryWrite(1); }
    }

    public static async Task NeverWaitedFor()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        _ = Task.Run(() => c.Writer.TryWrite(1));
        try { Console.WriteLine(); } catch (IOException) { c.Writer.TryWrite(1); }
    }

    public static async Task OptionalTaskMayBeNull()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
        var optional = Environment.TickCount > 0 ? Task.Delay(1) : null;
        try { await Task.WhenAll(Task.Run(() => c.Reader.TryRead(out _)), optional!); } catch (ArgumentException) { }
        c.Reader.TryRead(out _);
    }

    public static async Task NullInAListOfTasks()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
        var tasks = new List<Task> { Task.Run(() => c.Reader.TryRead(out _)), Nothing() };
        try { Task.WaitAll(tasks); } catch (ArgumentException) { }
        c.Reader.TryRead(out _);
        static Task Nothing() => null!;
    }

    public static async Task NullRival()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
        var task = Task.Run(() => c.Reader.TryRead(out _));
        try { await Task.WhenAny(task, null!); await task; } catch (ArgumentException) { }
        c.Reader.TryRead(out _);
    }

    public static async Task NoTaskIsNull()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
        var tasks = new List<Task> { Task.Delay(1), Pause() };
        var reading = Task.Run(() => c.Reader.TryRead(out _));
        try { await Task.WhenAll(reading, Task.CompletedTask); } catch (Exception) { }
        c.Reader.TryRead(out _);
        static async Task Pause() => await Task.Yield();
    }

    private static void Log(string text) => Console.Error.WriteLine(text);

    private static void Check(int value)
    {
        if (value < 0) throw new InvalidOperationException();
    }
}
