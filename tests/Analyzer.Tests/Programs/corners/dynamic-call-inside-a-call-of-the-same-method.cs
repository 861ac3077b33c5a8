// The inner, dynamic call of Post sends a second time.
using Topology;

dynamic value = 1;
Log.Post((int)Log.Post(value));

static class Log
{
    private static readonly Chan<int> Lines = Chan.Create<int>(8); // expect: senders=single|many|unknown receivers=none
    public static int Post(int value) { Lines.Send(value); return value; }
}
