// Everyday ways to keep a task, take a lock, keep channels and start an object.
using System.Collections.Concurrent;
using System.Threading.Channels;

await StopCancelsAndSwallows.UseAsync();
await AsyncStart.UseAsync();
await CoalescedWait.UseAsync();
await ConditionalWait.UseAsync();
await PatternWait.UseAsync();
await TwoTasks.UseAsync();
await CompletionProperty.UseAsync();
await StartThrowsIfStarted.UseAsync();
await ChainedTail.UseAsync();
await ChainedByArgument.UseAsync();
await StartedOnceUnderALock.UseAsync();
await StaticTask.UseAsync();
await TasksInAFieldList.UseAsync();
await OwnScopeHelper.UseAsync();
await RunExclusive.UseAsync();
await EnterAndExitMethods.UseAsync();
await ContinuationLock.UseAsync();
await HubByKey.UseAsync();
await HubOfWriters.UseAsync();
await HubOfSubscriptions.UseAsync();
await MailboxPerKey.UseAsync();
await Partitions.UseAsync();
await PartitionsByForeach.UseAsync();
await PartitionsStartedAsMade.UseAsync();
await ChannelMadeByStart.UseAsync();
await FactoryThenStart.UseAsync();
await OwnerStartsItsWorkers.UseAsync();
await ActorPerKey.UseAsync();
await EventFromAWorker.UseAsync();
await EventAsAStream.UseAsync();
await DelegateProperty.UseAsync();
await ReturnedParallelLoop.UseAsync();
await MergedStages.UseAsync();
await OutIntoFields.UseAsync();

sealed class StopCancelsAndSwallows
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private CancellationTokenSource? _stop;
    private Task? _loop;
    Task StartAsync() { _stop = new(); _loop = Task.Run(() => LoopAsync(_stop.Token)); return Task.CompletedTask; }
    async Task StopAsync()
    {
        await _stop!.CancelAsync();
        try { await _loop!.ConfigureAwait(false); } catch (OperationCanceledException) { }
        while (_c.Reader.TryRead(out _)) { }
    }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new StopCancelsAndSwallows();
        await it.StartAsync();
        await it.StopAsync();
    }
}

sealed class AsyncStart
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task _loop = Task.CompletedTask;
    async Task StartAsync() { await Task.Delay(1); _loop = LoopAsync(default); }
    async Task StopAsync() { _c.Writer.Complete(); await _loop; _c.Reader.TryRead(out _); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new AsyncStart();
        await it.StartAsync();
        await it.StopAsync();
    }
}

sealed class CoalescedWait
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = LoopAsync(default);
    async Task StopAsync() { await (_loop ?? Task.CompletedTask); _c.Reader.TryRead(out _); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new CoalescedWait();
        it.Start();
        await it.StopAsync();
    }
}

sealed class ConditionalWait
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = LoopAsync(default);
    void Stop() { _loop?.Wait(); _c.Reader.TryRead(out _); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new ConditionalWait();
        it.Start();
        it.Stop();
    }
}

sealed class PatternWait
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() => _loop = LoopAsync(default);
    async Task StopAsync() { if (_loop is { } loop) await loop; _c.Reader.TryRead(out _); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new PatternWait();
        it.Start();
        await it.StopAsync();
    }
}

sealed class TwoTasks
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
    private Task _reader = Task.CompletedTask, _writer = Task.CompletedTask;
    void Start() { _reader = LoopAsync(default); _writer = Task.Run(() => _c.Writer.TryWrite(1)); }
    async Task StopAsync() { await Task.WhenAll(_reader, _writer); _c.Writer.TryWrite(1); _c.Reader.TryRead(out _); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new TwoTasks();
        it.Start();
        await it.StopAsync();
    }
}

sealed class CompletionProperty
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    Task Completion => _loop ?? Task.CompletedTask;
    void Start() => _loop = LoopAsync(default);
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new CompletionProperty();
        it.Start();
        await it.Completion;
        it._c.Reader.TryRead(out _);
    }
}

sealed class StartThrowsIfStarted
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private Task? _loop;
    void Start() { if (_loop is not null) throw new InvalidOperationException(); _loop = LoopAsync(default); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new StartThrowsIfStarted();
        it.Start();
        it.Start();
    }
}

sealed class ChainedTail
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    private Task _tail = Task.CompletedTask;
    void Post() => _tail = _tail.ContinueWith(_ => _c.Writer.TryWrite(1));

    public static async Task UseAsync()
    {
        var it = new ChainedTail();
        for (var i = 0; i < 3; i++) it.Post();
    }
}

sealed class ChainedByArgument
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single|unknown receivers=none
    private Task _tail = Task.CompletedTask;
    void Post() => _tail = AfterAsync(_tail);
    async Task AfterAsync(Task before) { await before; _c.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new ChainedByArgument();
        for (var i = 0; i < 3; i++) it.Post();
    }
}

sealed class StartedOnceUnderALock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    private readonly object _gate = new();
    private Task? _loop;
    void Ensure() { lock (_gate) _loop ??= Task.Run(() => LoopAsync(default)); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new StartedOnceUnderALock();
        Parallel.For(0, 3, _ => it.Ensure());
    }
}

sealed class StaticTask
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    static readonly StaticTask s_it = new();
    static Task? s_loop;
    static void Start() => s_loop = s_it.LoopAsync(default);
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        Start();
        await s_loop!;
        s_it._c.Reader.TryRead(out _);
    }
}

sealed class TasksInAFieldList
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    private readonly List<Task> _tasks = [];
    void Start() => _tasks.Add(LoopAsync(default));
    async Task StopAsync() { await Task.WhenAll(_tasks); _c.Reader.TryRead(out _); }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new TasksInAFieldList();
        it.Start();
        await it.StopAsync();
    }
}

sealed class OwnScopeHelper
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    private readonly SemaphoreSlim _gate = new(1, 1);
    async Task<IDisposable> EnterAsync() { await _gate.WaitAsync(); return new Exit(_gate); }
    async Task PostAsync() { using (await EnterAsync()) await _c.Writer.WriteAsync(1); }
    sealed class Exit(SemaphoreSlim gate) : IDisposable { public void Dispose() => gate.Release(); }

    public static async Task UseAsync()
    {
        var it = new OwnScopeHelper();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class RunExclusive
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    private readonly Mutual _gate = new();
    Task PostAsync() => _gate.RunAsync(async () => await _c.Writer.WriteAsync(1));
    sealed class Mutual
    {
        private readonly SemaphoreSlim _permits = new(1, 1);
        public async Task RunAsync(Func<Task> work) { await _permits.WaitAsync(); try { await work(); } finally { _permits.Release(); } }
    }

    public static async Task UseAsync()
    {
        var it = new RunExclusive();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class EnterAndExitMethods
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    private readonly Mutual _gate = new();
    async Task PostAsync() { await _gate.EnterAsync(); try { await _c.Writer.WriteAsync(1); } finally { _gate.Exit(); } }
    sealed class Mutual
    {
        private readonly SemaphoreSlim _permits = new(1, 1);
        public Task EnterAsync() => _permits.WaitAsync();
        public void Exit() => _permits.Release();
    }

    public static async Task UseAsync()
    {
        var it = new EnterAndExitMethods();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class ContinuationLock
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    private readonly Mutual _gate = new();
    async Task PostAsync() { using (await _gate.LockAsync()) await _c.Writer.WriteAsync(1); }
    sealed class Mutual
    {
        private readonly SemaphoreSlim _permits = new(1, 1);
        public Task<IDisposable> LockAsync() => LockAsync(CancellationToken.None);
        public async Task<IDisposable> LockAsync(CancellationToken stop) { await _permits.WaitAsync(stop); return new Key(this); }
        sealed class Key(Mutual owner) : IDisposable
        {
            private int _done;
            public void Dispose() { if (Interlocked.Exchange(ref _done, 1) == 0) owner._permits.Release(); }
        }
    }

    public static async Task UseAsync()
    {
        var it = new ContinuationLock();
        await Task.WhenAll(Task.Run(it.PostAsync), Task.Run(it.PostAsync));
    }
}

sealed class HubByKey
{
    private readonly ConcurrentDictionary<Guid, Channel<int>> _all = new();
    ChannelReader<int> Subscribe(Guid id)
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
        _all[id] = c;
        return c.Reader;
    }
    async Task PublishAsync(int item) { foreach (var (_, c) in _all) await c.Writer.WriteAsync(item); }

    public static async Task UseAsync()
    {
        var it = new HubByKey();
        var reader = it.Subscribe(Guid.NewGuid());
        _ = Task.Run(async () => { await foreach (var item in reader.ReadAllAsync()) Console.WriteLine(item); });
        for (var i = 0; i < 3; i++) await it.PublishAsync(i);
    }
}

sealed class HubOfWriters
{
    private readonly List<ChannelWriter<int>> _all = [];
    ChannelReader<int> Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
        lock (_all) _all.Add(c.Writer);
        return c.Reader;
    }
    void Publish(int item) { lock (_all) _all.RemoveAll(writer => !writer.TryWrite(item)); }

    public static async Task UseAsync()
    {
        var it = new HubOfWriters();
        var reader = it.Subscribe();
        Parallel.For(0, 4, it.Publish);
        await reader.ReadAsync();
    }
}

sealed class HubOfSubscriptions
{
    private readonly List<Subscription> _all = [];
    sealed class Subscription { internal readonly Channel<int> Items = Channel.CreateBounded<int>(8); } // expect: senders=single receivers=single
    Subscription Subscribe() { var one = new Subscription(); _all.Add(one); return one; }
    void Publish(int item) { foreach (var one in _all.ToArray()) one.Items.Writer.TryWrite(item); }

    public static async Task UseAsync()
    {
        var it = new HubOfSubscriptions();
        var one = it.Subscribe();
        for (var i = 0; i < 3; i++) it.Publish(i);
        await one.Items.Reader.ReadAsync();
    }
}

sealed class MailboxPerKey
{
    private readonly Dictionary<int, Channel<int>> _all = [];
    void Post(int key)
    {
        Channel<int>? box;
        lock (_all)
        {
            if (!_all.TryGetValue(key % 2, out box))
            {
                _all[key % 2] = box = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=single
                _ = DrainAsync(box.Reader);
            }
        }

        box.Writer.TryWrite(key);
    }
    static async Task DrainAsync(ChannelReader<int> items) { await foreach (var item in items.ReadAllAsync()) Console.WriteLine(item); }

    public static async Task UseAsync()
    {
        var it = new MailboxPerKey();
        Parallel.For(0, 4, it.Post);
    }
}

sealed class Partitions
{


    public static async Task UseAsync()
    {
        var lanes = Enumerable.Range(0, 4).Select(_ => Channel.CreateBounded<int>(8)).ToArray(); // expect: senders=single receivers=single
        var workers = lanes.Select(lane => Task.Run(async () => { await foreach (var item in lane.Reader.ReadAllAsync()) Console.WriteLine(item); })).ToList();
        for (var i = 0; i < 9; i++) await lanes[i % 4].Writer.WriteAsync(i);
        await Task.WhenAll(workers);
    }
}

sealed class PartitionsByForeach
{


    public static async Task UseAsync()
    {
        var lanes = new List<Channel<int>>();
        for (var i = 0; i < 4; i++) lanes.Add(Channel.CreateBounded<int>(8)); // expect: senders=single receivers=single
        foreach (var lane in lanes) _ = Task.Run(() => lane.Reader.TryRead(out _));
        for (var i = 0; i < 9; i++) await lanes[i % 4].Writer.WriteAsync(i);
    }
}

sealed class PartitionsStartedAsMade
{


    public static async Task UseAsync()
    {
        var lanes = new Channel<int>[4];
        for (var i = 0; i < 4; i++)
        {
            var lane = lanes[i] = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
            _ = Task.Run(() => lane.Reader.TryRead(out _));
        }

        for (var i = 0; i < 9; i++) await lanes[i % 4].Writer.WriteAsync(i);
    }
}

sealed class ChannelMadeByStart
{
    private Channel<int>? _c;
    void Start()
    {
        _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
        _ = Task.Run(() => LoopAsync(default));
    }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c!.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) new ChannelMadeByStart().Start();
    }
}

sealed class FactoryThenStart
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
    static FactoryThenStart Create() => new();
    void Start() => _ = Task.Run(() => LoopAsync(default));
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = Create();
        it.Start();
        it._c.Writer.TryWrite(1);
        it._c.Writer.TryWrite(1);
    }
}

sealed class OwnerStartsItsWorkers
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single|unknown
    sealed class Pool
    {
        private readonly List<OwnerStartsItsWorkers> _workers = [new(), new()];
        public void Start() { foreach (var worker in _workers) _ = worker.LoopAsync(default); }
    }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        new Pool().Start();
    }
}

sealed class ActorPerKey
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=single
    ActorPerKey() => _ = LoopAsync(default);
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var all = new ConcurrentDictionary<int, ActorPerKey>();
        Parallel.For(0, 4, i => all.GetOrAdd(i % 2, _ => new ActorPerKey())._c.Writer.TryWrite(1));
    }
}

sealed class EventFromAWorker
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
    void OnRead(object? sender, int value) => _c.Writer.TryWrite(value);
    sealed class Sensor { public event EventHandler<int>? Read; public void Run() { while (true) Read?.Invoke(this, 1); } }
    async Task LoopAsync(CancellationToken stop) { try { await foreach (var item in _c.Reader.ReadAllAsync(stop)) Console.WriteLine(item); } catch (OperationCanceledException) { } }

    public static async Task UseAsync()
    {
        var it = new EventFromAWorker();
        var sensor = new Sensor();
        sensor.Read += it.OnRead;
        _ = Task.Run(sensor.Run);
        await it.LoopAsync(default);
    }
}

sealed class EventAsAStream
{
    sealed class Sensor { public event Action<int>? Read; public void Run() { while (true) Read?.Invoke(1); } }
    static async IAsyncEnumerable<int> Watch(Sensor sensor)
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
        void OnRead(int value) => c.Writer.TryWrite(value);
        sensor.Read += OnRead;
        try { await foreach (var value in c.Reader.ReadAllAsync()) yield return value; }
        finally { sensor.Read -= OnRead; }
    }

    public static async Task UseAsync()
    {
        var sensor = new Sensor();
        _ = Task.Run(sensor.Run);
        await foreach (var value in Watch(sensor)) Console.WriteLine(value);
    }
}

sealed class DelegateProperty
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    Action? Done { get; set; }

    public static async Task UseAsync()
    {
        var it = new DelegateProperty();
        it.Done += () => it._c.Writer.TryWrite(1);
        it.Done?.Invoke();
        it.Done?.Invoke();
    }
}

sealed class ReturnedParallelLoop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    Task RunAsync() => Parallel.ForEachAsync(_c.Reader.ReadAllAsync(), async (item, stop) => await Task.Delay(item, stop));

    public static async Task UseAsync()
    {
        var it = new ReturnedParallelLoop();
        await it.RunAsync();
    }
}

sealed class MergedStages
{
    static ChannelReader<int> Source()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single|unknown
        _ = Task.Run(async () => { for (var i = 0; i < 9; i++) await c.Writer.WriteAsync(i); });
        return c.Reader;
    }
    static ChannelReader<int> Merge(params ChannelReader<int>[] inputs)
    {
        var output = Channel.CreateBounded<int>(8); // expect: senders=many receivers=single
        foreach (var input in inputs) _ = Task.Run(async () => { await foreach (var item in input.ReadAllAsync()) await output.Writer.WriteAsync(item); });
        return output;
    }

    public static async Task UseAsync()
    {
        await foreach (var item in Merge(Source(), Source()).ReadAllAsync()) Console.WriteLine(item);
    }
}

sealed class OutIntoFields
{
    private readonly ChannelReader<int> _reader;
    private readonly ChannelWriter<int> _writer;
    OutIntoFields() => Split(out _reader, out _writer);
    static void Split(out ChannelReader<int> reader, out ChannelWriter<int> writer)
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single|unknown receivers=single|unknown
        reader = c.Reader;
        writer = c.Writer;
    }

    public static async Task UseAsync()
    {
        var it = new OutIntoFields();
        it._writer.TryWrite(1);
        it._writer.TryWrite(2);
        await it._reader.ReadAsync();
    }
}
