// B.Run is out of sight and gets the writer, so it may send in parallel.
using System.Threading.Channels;
using Vendor;
var c = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
IStage[] stages = [new A(), new B()];
foreach (var s in stages) s.Run(c.Writer);
interface IStage { void Run(ChannelWriter<int> w); }
sealed class A : IStage { public void Run(ChannelWriter<int> w) => w.TryWrite(1); }
sealed class B : ParallelStage, IStage { }
