using System.Threading.Channels;
var ch = Channel.CreateUnbounded<int>(); var host = new HostBuilder().ConfigureServices(s => ch.Writer.TryWrite(1)).Build(); ch.Writer.TryWrite(2); // expect: senders=single|unknown receivers=none|single|unknown
