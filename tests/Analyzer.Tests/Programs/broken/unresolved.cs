using System.Threading.Channels;

public sealed class Tolerant
{
    private readonly Channel<Missing> _items = Channel.CreateUnbounded<Missing>(); // expect: senders=unknown receivers=single
    public Tolerant() => Task.Run(async () => { await foreach (var item in _items.Reader.ReadAllAsync()) Absent.Log(item); });
    public async Task PostAsync(Missing item) => await _items.Writer.WriteAsync(item).ConfigureAwait(false);
    public void FarAway() { int x = ; }
}

public sealed class Handed
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
    public Handed() { Absent.Schedule(Loop); Absent.Schedule(() => _items.Writer.TryWrite(1)); }
    private void Loop() => _items.Reader.TryRead(out _);
}

public sealed class Overriding : Absent
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=unknown
    protected override void Tick() => _items.Reader.TryRead(out _);
}

public static class Locals
{
    public static void Run()
    {
        var direct = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=unknown
        direct.Mystery();
        var indirect = Channel.CreateUnbounded<int>(); // expect: senders=none|unknown receivers=unknown
        void Read() => indirect.Reader.TryRead(out _);
        Absent.Schedule(Read);
        var untouched = Channel.CreateUnbounded<int>(); // expect: senders=once receivers=none
        untouched.Writer.TryWrite(Absent.Number);
    }
}
