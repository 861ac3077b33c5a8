using System.Threading.Channels;
using Topology;
using Alias = Aliased;

public sealed class Leaky
{
    private readonly Chan<int> _items;
    public Leaky() { Task.Run(Loop); _items = Chan.Create<int>(); Task.Run(Loop); } // expect: senders=none receivers=many
    private void Loop() => _items.Receive();
}

public sealed class Helped
{
    private Chan<int> _items = null!;
    public Helped() : this(1) { }
    public Helped(int size) { Initialise(size); Task.Run(() => _items.Receive()); }
    private void Initialise(int size) => _items = Chan.Create<int>(size); // expect: senders=none receivers=single
}

public sealed class Restarted
{
    private Chan<int>? _items;
    public void Start() { _items = Chan.Create<int>(); Task.Run(() => _items.Receive()); } // expect: senders=none receivers=unknown
}

public sealed class Aliased
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=many receivers=many
    internal void Read() => Task.Run(() => _items.Receive());
    internal void Write() => Task.Run(() => _items.Send(1));
}

public static class Makers
{
    public static void ByAlias() { var made = new Alias(); made.Read(); made.Read(); }
    public static void ByTarget() => Use(new());
    private static void Use(Aliased made) { made.Write(); made.Wr\u0069te(); }
}

public interface IPump { void Pump(); }

internal sealed class Hidden : IPump
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=single receivers=unknown
    public Hidden() { Fill(); Fill(); }
    public void Pump() => _items.Receive();
    public void Fill() => _items.Send(1);
}

public static class Pumps { public static IPump Make() => new Hidden(); }

public class Template
{
    private readonly Channel<int> _items = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=single
    public Template() { Produce(_items.Writer); _items.Reader.TryRead(out _); }
    protected virtual void Produce(ChannelWriter<int> writer) => writer.TryWrite(1);
}

public sealed class Evented
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=unknown receivers=single
    public event Action<object>? Started;
    public Evented(FileSystemWatcher watcher) { watcher.Changed += (_, _) => _items.Send(1); Started?.Invoke(this); Task.Run(() => _items.Receive()); }
}

public sealed class Pool
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=many
    public void Start() { Task.Run(Loop); Task.Run(Loop); }
    private void Loop() => _items.Receive();
}

public sealed class Finalised
{
    private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=none receivers=unknown
    public Finalised() { var items = _items; Task.Run(() => items.Receive()); }
    ~Finalised() => _items.TryReceive(out _);
}

public sealed class Wrapper
{
    private readonly Inner _inner = new();
    public Wrapper() => Task.Run(_inner.Take);
    public void Post() => _inner.Post();

    private sealed class Inner
    {
        private readonly Chan<int> _items = Chan.Create<int>(); // expect: senders=unknown receivers=single
        public void Post() => _items.Send(1);
        public void Take() => _items.Receive();
    }
}
