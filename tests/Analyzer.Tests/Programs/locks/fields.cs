using Topology;

public sealed class OwnLock
{
    private readonly object _gate = new();
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=single receivers=unknown
    public OwnLock() => Task.Run(() => { lock (_gate) Post(); });
    public void Add() { lock (_gate) Post(); }
    public void AddTwice() { lock (_gate) { _items.Send(1); Post(); } }
    public void Steal(OwnLock other) { lock (_gate) other._items.Receive(); }
    private void Post() => _items.Send(1);
}

public sealed class SharedChannel
{
    private static readonly object s_gate = new();
    private static readonly Chan<int> s_items = Chan.Create<int>(); // expect: senders=unknown receivers=single
    private readonly object _gate = new();
    public void Add() { lock (_gate) s_items.Send(1); }
    public void Take() { lock (s_gate) s_items.Receive(); }
}

public sealed class Borrowed
{
    private readonly object _gate = new();
    private readonly Chan<int> _items;
    private Borrowed(Chan<int> items) => _items = items;
    public static (Borrowed, Borrowed) Two()
    {
        var items = Chan.Create<int>(); // expect: senders=unknown receivers=none
        return (new Borrowed(items), new Borrowed(items));
    }

    public void Add() { lock (_gate) _items.Send(1); }
}

public sealed class Permit
{
    private readonly SemaphoreSlim _writing = new(1, 1);
    private readonly SemaphoreSlim _reading = new(1, 1);
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=single receivers=unknown
    public SemaphoreSlim Reading => _reading;
    public async Task AddAsync(CancellationToken token)
    {
        if (!await _writing.WaitAsync(100, token)) return;
        try { await _items.SendAsync(1, token); } finally { _writing.Release(); }
    }

    public void Take() { _reading.Wait(); try { _items.Receive(); } finally { _reading.Release(); } }
}

public sealed class Replaced
{
    private object _gate = new();
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=unknown receivers=none
    public void Reset() => _gate = new();
    public void Add() { lock (_gate) _items.Send(1); }
}

public sealed class Unlocked
{
    private readonly object _door = new();
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=unknown receivers=none
    public void Add() { lock (_door) { Open(); _items.Send(1); Monitor.Enter(_door); } }
    private void Open() => Monitor.Exit(_door);
}

public sealed class Once
{
    private int _started, _restartable, _state;
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=unknown receivers=single
    private readonly Chan<int> _others = Chan.Create<int>(); // expect: senders=unknown receivers=many
    public void Start() { if (Interlocked.CompareExchange(ref _started, 1, 0) == 0) Task.Run(() => _items.Receive()); }
    public void StartHere() { if (Interlocked.Exchange(ref _started, 1) == 1) return; _items.Receive(); }
    public void Restart() { if (Interlocked.Exchange(ref _restartable, 1) == 0) Task.Run(() => _items.Send(1)); }
    public void Stop() => _restartable = 0;
    public void Wrong() { if (Interlocked.Exchange(ref _state, 1) != 0) _others.Send(1); }
    public void Pool() { if (Interlocked.Exchange(ref _state, 1) == 0) for (var i = 0; i < 2; i++) Task.Run(() => _others.Receive()); }
}

public sealed class Flagged
{
    private readonly object _gate = new();
    private bool _started, _careless;
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=unknown receivers=single
    public void Start()
    {
        lock (_gate)
        {
            if (_started) return;
            _started = true;
        }

        Task.Run(() => _items.Receive());
    }

    public void StartCarelessly()
    {
        if (_careless) return;
        lock (_gate) _careless = true;
        _items.Send(1);
    }
}
