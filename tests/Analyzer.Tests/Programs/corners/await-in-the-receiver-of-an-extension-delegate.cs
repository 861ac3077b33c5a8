// Go returns at its await, so the sends can overlap.
using Topology;

var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
await Task.WhenAll(Go(), Go());
async Task Go() { Action a = (await Task.Delay(1).ContinueWith(_ => "")).Show; c.Send(1); }
static class E { public static void Show(this string s) { } }
