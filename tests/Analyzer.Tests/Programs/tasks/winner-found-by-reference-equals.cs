using System.Threading.Channels;

var jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
var read = jobs.Reader.ReadAsync().AsTask();
while (true)
{
    if (ReferenceEquals(await Task.WhenAny(read, Task.Delay(10)), read)) read = jobs.Reader.ReadAsync().AsTask();
}
