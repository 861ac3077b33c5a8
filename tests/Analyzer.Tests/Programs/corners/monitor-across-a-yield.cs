// The main thread takes the monitor in the first step; another thread runs the second step's send while the main thread enters again.
using Topology;

var steps = Log.Steps().GetEnumerator();
steps.MoveNext();
_ = Task.Run(steps.MoveNext);
Log.Write();

static class Log
{
    private static readonly object Gate = new();
    private static readonly Chan<int> Lines = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
    public static void Write() { lock (Gate) Lines.Send(1); }
    public static IEnumerable<int> Steps() { lock (Gate) { yield return 0; Lines.Send(2); yield return 1; } }
}
