// A channel in a collection of the object that created it has one owner, and so one loop or one lock.
using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Threading.Channels;

await InAList.UseAsync();
await CopiedList.UseAsync();
await SpreadArray.UseAsync();
await Appended.UseAsync();
await Immutable.UseAsync();
await TwoLoops.UseAsync();
await LoopInEachConstructor.UseAsync();
await SharedStaticList.UseAsync();
await ListGivenToBoth.UseAsync();
await AddedToAPeer.UseAsync();
await ListLentToAPeer.UseAsync();
await CopiedFromAPeer.UseAsync();
await GivenToBoth.UseAsync();
await SubscriberAlsoSends.UseAsync();
await ConstructorUsesBothNames.UseAsync();
await UnderTheOwnersLock.UseAsync();
await WithoutALock.UseAsync();
await ReaderForEachLookUp.UseAsync();
await LocksOfTwoOwners.UseAsync();
await UpdatedInADictionary.UseAsync();
await MadeByStart.UseAsync();

sealed class InAList
{
    private List<Channel<int>> _all = [];
    public InAList() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        _all.Add(c);
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new InAList().Subscribe());
    }
}

sealed class CopiedList
{
    private List<Channel<int>> _all = [];
    public CopiedList() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        _all = new(_all) { c };
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new CopiedList().Subscribe());
    }
}

sealed class SpreadArray
{
    private Channel<int>[] _all = [];
    public SpreadArray() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        _all = [.. _all, c];
        _all = _all.Where(other => other != c).ToArray();
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new SpreadArray().Subscribe());
    }
}

sealed class Appended
{
    private Channel<int>[] _all = [];
    public Appended() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        _all = _all.Append(c).ToArray();
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new Appended().Subscribe());
    }
}

sealed class Immutable
{
    private ImmutableList<Channel<int>> _all = ImmutableList<Channel<int>>.Empty;
    public Immutable() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        _all = _all.Add(c);
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new Immutable().Subscribe());
    }
}

sealed class TwoLoops
{
    private List<Channel<int>> _all = [];
    public TwoLoops() => Parallel.For(0, 2, _ => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new TwoLoops().Subscribe());
    }
}

sealed class LoopInEachConstructor
{
    private List<Channel<int>> _all = [];
    public LoopInEachConstructor() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    public LoopInEachConstructor(int n) : this() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
    }

    public static async Task UseAsync()
    {
        new LoopInEachConstructor(1).Subscribe();
    }
}

sealed class SharedStaticList
{
    private static List<Channel<int>> _all = [];
    public SharedStaticList() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new SharedStaticList().Subscribe());
    }
}

sealed class ListGivenToBoth
{
    private readonly List<Channel<int>> _all;
    ListGivenToBoth(List<Channel<int>> all) { _all = all; _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); }); }
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
    }

    public static async Task UseAsync()
    {
        var all = new List<Channel<int>>();
        _ = new ListGivenToBoth(all);
        new ListGivenToBoth(all).Subscribe();
    }
}

sealed class AddedToAPeer
{
    private List<Channel<int>> _all = [];
    private AddedToAPeer? _peer;
    public AddedToAPeer() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
        _peer!._all.Add(c);
    }

    public static async Task UseAsync()
    {
        new AddedToAPeer { _peer = new() }.Subscribe();
    }
}

sealed class ListLentToAPeer
{
    private List<Channel<int>> _all = [];
    private ListLentToAPeer? _peer;
    public ListLentToAPeer() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
        _peer!._all = _all;
    }

    public static async Task UseAsync()
    {
        new ListLentToAPeer { _peer = new() }.Subscribe();
    }
}

sealed class CopiedFromAPeer
{
    private List<Channel<int>> _all = [];
    void Adopt(CopiedFromAPeer peer) => _all.AddRange(peer._all);
    public CopiedFromAPeer() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
    }

    public static async Task UseAsync()
    {
        CopiedFromAPeer one = new(), other = new();
        one.Subscribe();
        other.Adopt(one);
    }
}

sealed class GivenToBoth
{
    private List<Channel<int>> _all = [];
    public GivenToBoth() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Add(Channel<int> c) => _all.Add(c);

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        new GivenToBoth().Add(c);
        new GivenToBoth().Add(c);
    }
}

sealed class SubscriberAlsoSends
{
    private List<Channel<int>> _all = [];
    public SubscriberAlsoSends() => _ = Task.Run(() => { while (true) foreach (var c in _all) c.Writer.TryWrite(1); });
    void Subscribe()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _all.Add(c);
        c.Writer.TryWrite(0);
    }

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) _ = Task.Run(() => new SubscriberAlsoSends().Subscribe());
    }
}

sealed class ConstructorUsesBothNames
{
    private List<Channel<int>> _all = [];
    private readonly Channel<int> _first;
    public ConstructorUsesBothNames()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        _first = c;
        _all.Add(c);
        _ = Task.Run(() => _all[0].Writer.TryWrite(1));
        _first.Writer.TryWrite(2);
    }

    public static async Task UseAsync()
    {
        _ = new ConstructorUsesBothNames();
    }
}

sealed class UnderTheOwnersLock
{
    private readonly object _gate = new();
    private readonly ConcurrentDictionary<int, Channel<int>> _all = new();
    void Post(int key) { lock (_gate) _all.GetOrAdd(key, _ => Open()).Writer.TryWrite(1); }
    static Channel<int> Open()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
        _ = Task.Run(async () => { await foreach (var item in c.Reader.ReadAllAsync()) Console.WriteLine(item); });
        return c;
    }

    public static async Task UseAsync()
    {
        var it = new UnderTheOwnersLock();
        Parallel.For(0, 9, i => it.Post(i % 2));
    }
}

sealed class WithoutALock
{
    private readonly ConcurrentDictionary<int, Channel<int>> _all = new();
    void Post(int key) => _all.GetOrAdd(key, _ =>
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=single
        Task.Run(() => c.Reader.TryRead(out var item));
        return c;
    }).Writer.TryWrite(1);

    public static async Task UseAsync()
    {
        var it = new WithoutALock();
        Parallel.For(0, 9, i => it.Post(i % 2));
    }
}

sealed class ReaderForEachLookUp
{
    private readonly ConcurrentDictionary<int, Channel<int>> _all = new();
    void Start(int key)
    {
        var c = _all.GetOrAdd(key, _ => Channel.CreateBounded<int>(8)); // expect: senders=none receivers=many|unknown
        _ = Task.Run(() => c.Reader.TryRead(out _));
    }

    public static async Task UseAsync()
    {
        var it = new ReaderForEachLookUp();
        it.Start(0);
        it.Start(0);
    }
}

sealed class LocksOfTwoOwners
{
    private static readonly ConcurrentDictionary<int, Channel<int>> s_all = new();
    void Post() { lock (this) s_all.GetOrAdd(0, _ => Channel.CreateBounded<int>(8)).Writer.TryWrite(1); } // expect: senders=many|unknown receivers=none

    public static async Task UseAsync()
    {
        Parallel.For(0, 9, i => new LocksOfTwoOwners().Post());
    }
}

sealed class UpdatedInADictionary
{


    public static async Task UseAsync()
    {
        var all = new ConcurrentDictionary<int, Channel<int>>();
        all[0] = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        Parallel.For(0, 9, i => all.AddOrUpdate(0, _ => null!, (_, c) => { c.Writer.TryWrite(1); return c; }));
    }
}

sealed class MadeByStart
{
    private Channel<int>? _c;
    void Start() => _c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
    void Post() { lock (this) _c?.Writer.TryWrite(1); }

    public static async Task UseAsync()
    {
        var it = new MadeByStart();
        Parallel.For(0, 9, i => { it.Start(); it.Post(); });
    }
}
