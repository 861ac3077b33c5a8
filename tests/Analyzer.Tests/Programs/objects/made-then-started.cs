// New objects in a list are each started once, unless an object or the enumeration can repeat.
using System.Threading.Channels;

await BySelect.UseAsync();
await ByForeach.UseAsync();
await ByParallel.UseAsync();
await TwiceInARound.UseAsync();
await TwiceInALambda.UseAsync();
await InnerLoop.UseAsync();
await OuterLoop.UseAsync();
await TwoLoops.UseAsync();
await LazyQueryRunTwice.UseAsync();
await LazyQueryInALoop.UseAsync();
await AddedTwice.UseAsync();
await AddedInALoop.UseAsync();
await InANewListEachTime.UseAsync();
await SelectorRepeats.UseAsync();
await ElementCopied.UseAsync();
await AlsoStartedDirectly.UseAsync();
await MadeByEachStart.UseAsync();
await RestartedOnOneChannel.UseAsync();
await StartedByItsFactoryToo.UseAsync();
await StartedByTheNewToo.UseAsync();
await FactoryThatCaches.UseAsync();
await KeptByItsFactory.UseAsync();
await ChannelsByForeach.UseAsync();
await OneChannelInEverySlot.UseAsync();
await ChannelShared.UseAsync();

sealed class BySelect
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<BySelect> { new(), new() };
        await Task.WhenAll(all.Select(one => one.RunAsync()));
    }
}

sealed class ByForeach
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = Enumerable.Range(0, 4).Select(_ => new ByForeach()).ToArray();
        foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class ByParallel
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<ByParallel>();
        for (var i = 0; i < 4; i++) all.Add(new());
        await Parallel.ForEachAsync(all, async (one, _) => await one.RunAsync());
    }
}

sealed class TwiceInARound
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<TwiceInARound> { new(), new() };
        foreach (var one in all) { _ = one.RunAsync(); _ = one.RunAsync(); }
    }
}

sealed class TwiceInALambda
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<TwiceInALambda> { new(), new() };
        all.ForEach(one => { one.RunAsync(); one.RunAsync(); });
    }
}

sealed class InnerLoop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<InnerLoop> { new(), new() };
        foreach (var one in all) for (var i = 0; i < 2; i++) _ = one.RunAsync();
    }
}

sealed class OuterLoop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<OuterLoop> { new(), new() };
        for (var i = 0; i < 2; i++) foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class TwoLoops
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<TwoLoops> { new(), new() };
        foreach (var one in all) _ = one.RunAsync();
        foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class LazyQueryRunTwice
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<LazyQueryRunTwice> { new(), new() };
        var tasks = all.Select(one => one.RunAsync());
        _ = tasks.ToList();
        _ = tasks.ToList();
    }
}

sealed class LazyQueryInALoop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<LazyQueryInALoop> { new(), new() };
        var tasks = all.Select(one => one.RunAsync());
        while (true) _ = tasks.ToList();
    }
}

sealed class AddedTwice
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new AddedTwice();
        var all = new[] { it, it };
        foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class AddedInALoop
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var (it, all) = (new AddedInALoop(), new List<AddedInALoop>());
        for (var i = 0; i < 2; i++) all.Add(it);
        foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class InANewListEachTime
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new InANewListEachTime();
        while (true) foreach (var one in new[] { it }) _ = one.RunAsync();
    }
}

sealed class SelectorRepeats
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new SelectorRepeats();
        var all = Enumerable.Range(0, 4).Select(_ => it).ToList();
        foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class ElementCopied
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var all = new List<ElementCopied> { new(), new() };
        all[1] = all[0];
        foreach (var one in all) _ = one.RunAsync();
    }
}

sealed class AlsoStartedDirectly
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new AlsoStartedDirectly();
        _ = it.RunAsync();
        foreach (var one in new[] { it }) _ = one.RunAsync();
    }
}

sealed class MadeByEachStart
{
    private Channel<int>? _c;
    static MadeByEachStart Make() => new();
    void Start() { _c = Channel.CreateBounded<int>(8); Run(); } // expect: senders=none receivers=single
    void Run() => Task.Run(() => _c!.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        for (var i = 0; i < 2; i++) Make().Start();
        new MadeByEachStart().Start();
    }
}

sealed class RestartedOnOneChannel
{
    private Channel<int>? _c;
    static RestartedOnOneChannel Make() => new();
    void Start() { _c = Channel.CreateBounded<int>(8); Run(); } // expect: senders=none receivers=many|unknown
    void Run() => Task.Run(() => _c!.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var it = new RestartedOnOneChannel();
        it.Start();
        var other = new RestartedOnOneChannel();
        other.Start();
        it.Run();
    }
}

sealed class StartedByItsFactoryToo
{
    private Channel<int>? _c;
    static StartedByItsFactoryToo Make() => new();
    void Start() { _c = Channel.CreateBounded<int>(8); Run(); } // expect: senders=none receivers=many|unknown
    void Run() => Task.Run(() => _c!.Reader.TryRead(out _));
    static StartedByItsFactoryToo Started() { var it = Make(); it.Start(); return it; }

    public static async Task UseAsync()
    {
        Started().Run();
    }
}

sealed class StartedByTheNewToo
{
    private Channel<int>? _c;
    static StartedByTheNewToo Make() => new();
    void Start() { _c = Channel.CreateBounded<int>(8); Run(); } // expect: senders=none receivers=many|unknown
    void Run() => Task.Run(() => _c!.Reader.TryRead(out _));
    static StartedByTheNewToo Started() { var it = new StartedByTheNewToo(); it.Start(); return it; }

    public static async Task UseAsync()
    {
        Started().Run();
    }
}

sealed class FactoryThatCaches
{
    private Channel<int>? _c;
    static FactoryThatCaches Make() => new();
    void Start() { _c = Channel.CreateBounded<int>(8); Run(); } // expect: senders=none receivers=many|unknown
    void Run() => Task.Run(() => _c!.Reader.TryRead(out _));
    static FactoryThatCaches? s_it;
    static FactoryThatCaches Cached() => s_it ??= new FactoryThatCaches();

    public static async Task UseAsync()
    {
        Cached().Start();
        Cached().Run();
    }
}

sealed class KeptByItsFactory
{
    private Channel<int>? _c;
    static KeptByItsFactory Make() => new();
    void Start() { _c = Channel.CreateBounded<int>(8); Run(); } // expect: senders=none receivers=many|unknown
    void Run() => Task.Run(() => _c!.Reader.TryRead(out _));
    static KeptByItsFactory? s_it;
    static void Kept() { var it = new KeptByItsFactory(); s_it = it; it.Start(); }
    static void Later() { _ = new KeptByItsFactory(); s_it!.Run(); }

    public static async Task UseAsync()
    {
        Kept();
        Later();
    }
}

sealed class ChannelsByForeach
{


    public static async Task UseAsync()
    {
        var all = Enumerable.Range(0, 4).Select(_ => Channel.CreateBounded<int>(8)).ToList(); // expect: senders=none receivers=single
        foreach (var c in all) _ = Task.Run(() => c.Reader.TryRead(out _));
    }
}

sealed class OneChannelInEverySlot
{


    public static async Task UseAsync()
    {
        var one = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
        var all = Enumerable.Range(0, 4).Select(_ => one).ToList();
        foreach (var c in all) _ = Task.Run(() => c.Reader.TryRead(out _));
    }
}

sealed class ChannelShared
{
    private readonly Channel<int> _c;
    ChannelShared(Channel<int> c) => _c = c;
    Task RunAsync() => Task.Run(() => _c.Reader.TryRead(out _));

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many|unknown
        foreach (var one in new[] { new ChannelShared(c), new ChannelShared(c) }) _ = one.RunAsync();
    }
}
