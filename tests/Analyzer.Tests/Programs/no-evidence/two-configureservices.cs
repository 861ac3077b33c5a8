using System.Threading.Channels;
var ch = Channel.CreateUnbounded<int>(); new HostBuilder().ConfigureServices(s => ch.Writer.TryWrite(1)).ConfigureServices(s => ch.Writer.TryWrite(2)).Build(); // expect: senders=single|unknown receivers=none|single|unknown
