// A scope round a semaphore is a lock if it takes one permit, and only its one disposal gives that back.
using System.Threading.Channels;

await Cases.FreshReleaser();
await Cases.ConfiguredDeclaration();
await Cases.StructReleaser();
await Cases.CachedReleaser();
await Cases.Extension();
await Cases.ExtensionBesideDirectUse();
await Cases.ExtensionOnTwoPermits();
await Cases.NotAwaited();
await Cases.UsedAfterTheScope();
await Cases.SendOutlivesTheScope();
await Cases.DisposedEarly();
await Cases.DisposedTwiceElsewhere();
await Cases.ScopeHandedOn();
await Cases.LockPerTask();
await Cases.TwoLocks();
await Cases.ForcedOpen();
await Cases.SemaphoreHandedOut();
await Cases.SemaphoreReadFromOutside();
await Cases.WaitMayTimeOut();
await Cases.ReleasedByATimer();
await Cases.ScopeKeptInAStatic();
await Cases.ReleasesTwo();
await Cases.OwnScope();
await Cases.OwnScopeDisposedByItsOwner();
await Cases.SharedSemaphore();
await Cases.OwnOrGivenSemaphore();
await Cases.EnterAndExit();
await Cases.ExitEvenIfCancelled();
await Cases.ExitTwice();
await Cases.ExitFirst();
await Cases.ExitOfAnotherLock();
await Cases.SendAfterExit();
await Cases.EnterNotAwaited();
await Cases.EnterMayGiveUp();
await Cases.ExitReleasesTwo();
await Cases.ExitInAFailedScope();
await Cases.OverloadForwards();
await Cases.OverloadTakesAnother();
await Cases.FromAnywhere();
await Cases.FromAnywhereAndKept();
await Cases.TaskTakenForTheScope();
await Cases.Nito();
await Cases.NitoNotAwaited();
await Cases.NitoPerTask();

static class Cases
{
    public static async Task FreshReleaser()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) await c.Writer.WriteAsync(1); });
    }

    public static async Task ConfiguredDeclaration()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using var turn = await gate.LockAsync().ConfigureAwait(false); c.Writer.TryWrite(1); });
    }

    public static async Task StructReleaser()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        using var gate = new WithStruct();
        Parallel.For(0, 4, _ => { using (gate.Lock()) c.Writer.TryWrite(1); });
    }

    public static async Task CachedReleaser()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Cached();
        await Parallel.ForAsync(0, 4, async (_, _) => { await using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task Extension()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new SemaphoreSlim(1, 1);
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task ExtensionBesideDirectUse()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new SemaphoreSlim(1, 1);
        _ = Task.Run(async () => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
        gate.Wait();
        try { c.Writer.TryWrite(1); } finally { gate.Release(); }
    }

    public static async Task ExtensionOnTwoPermits()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new SemaphoreSlim(2);
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task NotAwaited()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task UsedAfterTheScope()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) { } c.Writer.TryWrite(1); });
    }

    public static async Task SendOutlivesTheScope()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) { var sent = c.Writer.WriteAsync(1); } });
    }

    public static async Task DisposedEarly()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using var turn = await gate.LockAsync(); turn.Dispose(); c.Writer.TryWrite(1); });
    }

    public static async Task DisposedTwiceElsewhere()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        using (var turn = await gate.LockAsync()) turn.Dispose();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task ScopeHandedOn()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (i, j) => { using var turn = await gate.LockAsync(); _ = Task.Run(turn.Dispose); c.Writer.TryWrite(1); });
    }

    public static async Task LockPerTask()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await new Fresh().LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task TwoLocks()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        Fresh one = new(), other = new();
        _ = Task.Run(async () => { using (await one.LockAsync()) c.Writer.TryWrite(1); });
        using (await other.LockAsync()) c.Writer.TryWrite(1);
    }

    public static async Task ForcedOpen()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        gate.Open();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task SemaphoreHandedOut()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        gate.Permits().Release();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task SemaphoreReadFromOutside()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        gate._permits.Release();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task WaitMayTimeOut()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.TryLockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task ReleasedByATimer()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LeaseAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task ScopeKeptInAStatic()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        _ = Task.Run(() => Fresh.Last?.Dispose());
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.RememberAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task ReleasesTwo()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Generous();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task OwnScope()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Itself();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task OwnScopeDisposedByItsOwner()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Itself();
        gate.Dispose();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task SharedSemaphore()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var permits = new SemaphoreSlim(1);
        permits.Release();
        var gate = new Given(permits);
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task OwnOrGivenSemaphore()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Either(new SemaphoreSlim(2));
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task EnterAndExit()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.EnterAsync(); try { c.Writer.TryWrite(1); } finally { gate.Exit(); } });
    }

    public static async Task ExitEvenIfCancelled()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { try { await gate.EnterAsync(new CancellationToken(true)); c.Writer.TryWrite(1); } finally { gate.Exit(); } });
    }

    public static async Task ExitTwice()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.EnterAsync(); c.Writer.TryWrite(1); gate.Exit(); gate.Exit(); });
    }

    public static async Task ExitFirst()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        gate.Exit();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.EnterAsync(); c.Writer.TryWrite(1); gate.Exit(); });
    }

    public static async Task ExitOfAnotherLock()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        Pair gate = new(), other = new();
        await other.EnterAsync();
        gate.Exit();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.EnterAsync(); c.Writer.TryWrite(1); gate.Exit(); });
    }

    public static async Task SendAfterExit()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.EnterAsync(); gate.Exit(); c.Writer.TryWrite(1); });
    }

    public static async Task EnterNotAwaited()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { var entered = gate.EnterAsync(); c.Writer.TryWrite(1); await entered; gate.Exit(); });
    }

    public static async Task EnterMayGiveUp()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.TryEnterAsync(); c.Writer.TryWrite(1); gate.Exit(); });
    }

    public static async Task ExitReleasesTwo()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { await gate.EnterAsync(); c.Writer.TryWrite(1); gate.ExitAll(); });
    }

    public static async Task ExitInAFailedScope()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Pair();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.HoldAsync()) { gate.Exit(); c.Writer.TryWrite(1); } });
    }

    public static async Task OverloadForwards()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.ForwardAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task OverloadTakesAnother()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.ElsewhereAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task FromAnywhere()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Lazy<Injected>(() => new()).Value;
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task FromAnywhereAndKept()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Lazy<Kept>(() => new()).Value;
        var turn = await gate.LockAsync();
        Parallel.Invoke(turn.Dispose, turn.Dispose);
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task TaskTakenForTheScope()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Fresh();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (gate.Mistaken()) c.Writer.TryWrite(1); });
    }

    public static async Task Nito()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=none
        var gate = new Nito.AsyncEx.AsyncLock();
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await gate.LockAsync()) c.Writer.TryWrite(1); });
    }

    public static async Task NitoNotAwaited()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        var gate = new Nito.AsyncEx.AsyncLock();
        await Parallel.ForAsync(0, 4, async (_, _) => { var turn = gate.LockAsync(); c.Writer.TryWrite(1); (await turn).Dispose(); });
    }

    public static async Task NitoPerTask()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
        await Parallel.ForAsync(0, 4, async (_, _) => { using (await new Nito.AsyncEx.AsyncLock().LockAsync()) c.Writer.TryWrite(1); });
    }
}

sealed class Fresh
{
    internal static IDisposable? Last;
    internal readonly SemaphoreSlim _permits = new(1);

    public async Task<IDisposable> LockAsync() { await _permits.WaitAsync().ConfigureAwait(false); return new Releaser(_permits); }

    public async Task<IDisposable> TryLockAsync() { await _permits.WaitAsync(10); return new Releaser(_permits); }

    public async Task<IDisposable> RememberAsync() { await _permits.WaitAsync(); return Last = new Releaser(_permits); }

    public async Task<IDisposable> LeaseAsync()
    {
        await _permits.WaitAsync();
        var lease = new Releaser(_permits);
        _ = Task.Delay(10).ContinueWith(_ => lease.Dispose());
        return lease;
    }

    public Task<IDisposable> ForwardAsync() => LockAsync();

    public Task<IDisposable> ElsewhereAsync() => new Fresh().LockAsync();

    public IDisposable Mistaken() => LockAsync();

    public void Open() => _permits.Release();

    public SemaphoreSlim Permits() => _permits;

    private sealed class Releaser(SemaphoreSlim permits) : IDisposable { public void Dispose() => permits.Release(); }
}

sealed class WithStruct : IDisposable
{
    private readonly SemaphoreSlim _permits = new(1, 1);

    public Releaser Lock() { _permits.Wait(); return new(this); }

    public void Dispose() => _permits.Dispose();

    private void Exit() => _permits.Release();

    public readonly struct Releaser(WithStruct owner) : IDisposable { public void Dispose() => owner.Exit(); }
}

sealed class Cached
{
    private readonly SemaphoreSlim _permits;
    private readonly Releaser _releaser;

    public Cached() { _permits = new(1, 1); _releaser = new(this); }

    public async ValueTask<IAsyncDisposable> LockAsync() { await _permits.WaitAsync(); return _releaser; }

    private sealed class Releaser(Cached owner) : IAsyncDisposable
    {
        public ValueTask DisposeAsync() { owner._permits.Release(); return default; }
    }
}

sealed class Generous
{
    private readonly SemaphoreSlim _permits = new(1);

    public async Task<IDisposable> LockAsync() { await _permits.WaitAsync(); return new Undo(() => { Give(); Give(); }); }

    private void Give() => _permits.Release();
}

sealed class Itself : IDisposable
{
    private readonly SemaphoreSlim _permits = new(1);

    public async Task<IDisposable> LockAsync() { await _permits.WaitAsync(); return this; }

    public void Dispose() => _permits.Release();
}

sealed class Given(SemaphoreSlim permits)
{
    public async Task<IDisposable> LockAsync() { await permits.WaitAsync(); return new Undo(() => permits.Release()); }
}

sealed class Either(SemaphoreSlim? given)
{
    private readonly SemaphoreSlim _permits = given ?? new(1);

    public async Task<IDisposable> LockAsync() { await _permits.WaitAsync(); return new Undo(() => _permits.Release()); }
}

sealed class Pair
{
    private readonly SemaphoreSlim _permits = new(1);

    public Task EnterAsync(CancellationToken stop = default) => _permits.WaitAsync(stop);

    public Task TryEnterAsync() => _permits.WaitAsync(1);

    public async Task<IDisposable> HoldAsync() { await _permits.WaitAsync(); return new Undo(Exit); }

    public void Exit() => _permits.Release();

    public void ExitAll() { _permits.Release(); _permits.Release(); }
}

sealed class Injected
{
    private readonly SemaphoreSlim _permits = new(1);

    internal async Task<IDisposable> LockAsync() { await _permits.WaitAsync(); return new Key(_permits); }
}

sealed class Kept
{
    private readonly SemaphoreSlim _permits = new(1);

    internal async Task<IDisposable> LockAsync() { await _permits.WaitAsync(); return new Key(_permits); }
}

sealed class Key(SemaphoreSlim permits) : IDisposable { public void Dispose() => permits.Release(); }

sealed class Undo(Action? action) : IDisposable
{
    private Action? _action = action;

    public void Dispose() => Interlocked.Exchange(ref _action, null)?.Invoke();
}

static class Semaphores
{
    public static async Task<IDisposable> LockAsync(this SemaphoreSlim permits)
    {
        await permits.WaitAsync();
        return new Undo(() => permits.Release());
    }
}

// The shape of the package's lock, which is known by its name.
namespace Nito.AsyncEx
{
    sealed class AsyncLock { public AwaitableDisposable LockAsync() => throw new NotSupportedException(); }

    readonly struct AwaitableDisposable
    {
        public System.Runtime.CompilerServices.TaskAwaiter<IDisposable> GetAwaiter() => throw new NotSupportedException();
    }
}
