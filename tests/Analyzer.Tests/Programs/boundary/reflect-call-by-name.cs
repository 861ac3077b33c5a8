using System.Threading.Channels;
var q = new Q(); q.Start(); q.GetType().InvokeMember("Start", System.Reflection.BindingFlags.InvokeMethod, null, q, null);
class Q { readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); async Task Loop() { await foreach (var job in _jobs.Reader.ReadAllAsync()) Console.WriteLine(job); } public void Start() => _ = Loop(); } // expect: senders=none|once|single|many|unknown receivers=many|unknown
