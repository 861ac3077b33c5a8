// B.Run sends from two tasks, but writes `Vendor.Context` where the interface has `Context`.
using System.Threading.Channels;
using Vendor;
var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
IStage[] stages = [new A(), new B()];
foreach (var s in stages) s.Run(null, c.Writer);
interface IStage { void Run(Context x, ChannelWriter<int> w); }
sealed class A : IStage { public void Run(Context x, ChannelWriter<int> w) => w.TryWrite(1); }
sealed class B : IStage { public void Run(Vendor.Context x, ChannelWriter<int> w) { Task.Run(() => w.TryWrite(1)); w.TryWrite(2); } }
