using System.Threading.Channels;
var ch = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
Task? heartbeat = args.Length > 0 ? Task.Delay(1) : null;
var consumer = ch.Reader.ReadAsync().AsTask();
try { await Task.WhenAll(consumer, heartbeat!); } catch (Exception) { }
ch.Reader.TryRead(out _);
