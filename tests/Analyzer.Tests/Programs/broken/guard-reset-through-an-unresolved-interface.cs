// A caller can set IPump.Running to false and start a second loop.
using System.Threading.Channels;
using Vendor;
public static class Pumps { public static IPump Make() => new Pump(); }
sealed class Pump : IDisposable, IPump
{
    readonly Channel<int> _c = Channel.CreateUnbounded<int>(); // expect: senders=none|unknown receivers=unknown|many
    readonly object _gate = new();
    public bool Running { get; set; }
    public void Start() { lock (_gate) { if (Running) return; Running = true; } _ = _c.Reader.ReadAsync().AsTask(); }
    public void Dispose() { }
}
