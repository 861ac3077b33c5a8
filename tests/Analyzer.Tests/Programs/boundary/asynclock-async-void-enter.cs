using System.Threading.Channels;
var q = new Q(); _ = q.Take(); _ = q.Take(); await Task.Delay(200);
class Q { readonly Gate _lock = new(); public async Task Take() { _lock.Enter(); try { await Bus.Jobs.Reader.ReadAsync(); } finally { _lock.Exit(); } } }
sealed class Gate { readonly SemaphoreSlim _gate = new(1, 1); public async void Enter() => await _gate.WaitAsync(); public void Exit() => _gate.Release(); }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
}
