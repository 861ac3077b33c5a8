// Options and schedulers that keep tasks apart, and those that do not.
using System.Collections.Concurrent;
using System.Threading.Channels;

await Cases.DegreeOne();
await Cases.DegreeSetLater();
await Cases.DegreeFour();
await Cases.ConfiguredDegree();
await Cases.ExclusiveScheduler();
await Cases.ExclusiveFactory();
await Cases.SchedulerInOptions();
await Cases.StartedOnAScheduler();
await Cases.ContinuedOnTheContext();
await Cases.DefaultScheduler();
await Cases.FaultedOrNot();
await Cases.TwoPlainContinuations();
await Cases.AttachedChild();
await Cases.UnawaitedSendsThatNeverWait();
await Cases.UnawaitedHelperThatNeverWaits();
await Cases.UnawaitedHelperThatYields();
await Cases.UnawaitedSendsThatMayWait();

static class Cases
{
    public static async Task DegreeOne()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var options = new ParallelOptions { MaxDegreeOfParallelism = 1 };
        Parallel.For(0, 4, options, _ => c.Writer.TryWrite(1));
    }

    public static async Task DegreeSetLater()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var options = new ParallelOptions();
        options.MaxDegreeOfParallelism = 1;
        Parallel.Invoke(options, () => c.Writer.TryWrite(1), () => c.Writer.TryWrite(1));
        Parallel.ForEach(new[] { 1, 2 }, options, _ => c.Writer.TryWrite(1));
    }

    public static async Task DegreeFour()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        Parallel.For(0, 4, new ParallelOptions { MaxDegreeOfParallelism = 4 }, _ => c.Writer.TryWrite(1));
    }

    public static async Task ConfiguredDegree()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        Parallel.For(0, 4, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, _ => c.Writer.TryWrite(1));
    }

    public static async Task ExclusiveScheduler()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var one = new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler;
        for (var i = 0; i < 4; i++) _ = Task.Factory.StartNew(() => c.Writer.TryWrite(1), default, TaskCreationOptions.None, one);
    }

    public static async Task ExclusiveFactory()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var factory = new TaskFactory(new ConcurrentExclusiveSchedulerPair().ExclusiveScheduler);
        _ = factory.StartNew(() => c.Writer.TryWrite(1));
        _ = factory.StartNew(() => c.Writer.TryWrite(1));
    }

    public static async Task SchedulerInOptions()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var pair = new ConcurrentExclusiveSchedulerPair();
        Parallel.For(0, 4, new ParallelOptions { TaskScheduler = pair.ExclusiveScheduler }, _ => c.Writer.TryWrite(1));
    }

    public static async Task StartedOnAScheduler()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var pair = new ConcurrentExclusiveSchedulerPair();
        for (var i = 0; i < 4; i++) new Task(() => c.Writer.TryWrite(1)).Start(pair.ExclusiveScheduler);
    }

    public static async Task ContinuedOnTheContext()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        for (var i = 0; i < 4; i++)
            _ = Task.Delay(i).ContinueWith(_ => c.Writer.TryWrite(1), TaskScheduler.FromCurrentSynchronizationContext());
    }

    public static async Task DefaultScheduler()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        for (var i = 0; i < 4; i++)
            _ = Task.Factory.StartNew(() => c.Writer.TryWrite(1), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public static async Task FaultedOrNot()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        var work = Task.Delay(1);
        _ = work.ContinueWith(_ => c.Writer.TryWrite(1), TaskContinuationOptions.NotOnFaulted);
        _ = work.ContinueWith(_ => c.Writer.TryWrite(1), TaskContinuationOptions.OnlyOnFaulted);
    }

    public static async Task TwoPlainContinuations()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var work = Task.Delay(1);
        _ = work.ContinueWith(_ => c.Writer.TryWrite(1));
        _ = work.ContinueWith(_ => c.Writer.TryWrite(1));
    }

    public static async Task AttachedChild()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once|single|unknown receivers=none
        Task.Factory.StartNew(() => { new Task(() => c.Writer.TryWrite(1), TaskCreationOptions.AttachedToParent).Start(); }).Wait();
        c.Writer.TryWrite(1);
    }

    public static async Task UnawaitedSendsThatNeverWait()
    {
        var c = Channel.CreateUnbounded<int>(); // expect: senders=once|single|unknown receivers=none
        for (var i = 0; i < 4; i++) _ = c.Writer.WriteAsync(i);
    }

    public static async Task UnawaitedHelperThatNeverWaits()
    {
        var c = Channel.CreateUnbounded<int>(); // expect: senders=once|single|unknown receivers=none
        for (var i = 0; i < 4; i++) _ = Post(i);
        async Task Post(int item) => await c.Writer.WriteAsync(item);
    }

    public static async Task UnawaitedHelperThatYields()
    {
        var c = Channel.CreateUnbounded<int>(); // expect: senders=many receivers=none
        for (var i = 0; i < 4; i++) _ = Post(i);
        async Task Post(int item) { await Task.Yield(); await c.Writer.WriteAsync(item); }
    }

    public static async Task UnawaitedSendsThatMayWait()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        for (var i = 0; i < 40; i++) _ = c.Writer.WriteAsync(i);
    }
}
