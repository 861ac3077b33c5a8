// ReadAllAsync(Action<T>) is an extension of a missing package; it receives, and runs the lambda.
using Open.ChannelExtensions;
using System.Threading.Channels;

var input = Channel.CreateUnbounded<int>(); // expect: senders=none|unknown receivers=many|unknown
var output = Channel.CreateUnbounded<int>(); // expect: senders=many|unknown receivers=none|unknown
await Task.WhenAll(Copy(), Copy());

async Task Copy() => await input.Reader.ReadAllAsync(item => output.Writer.TryWrite(1));
