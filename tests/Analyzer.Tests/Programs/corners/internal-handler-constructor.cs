// Each interpolated string constructs a Line, which sends.
using System.Runtime.CompilerServices;
using Topology;

Parallel.For(0, 4, i => Log($"{i}"));
static void Log(Line line) { }

[InterpolatedStringHandler]
readonly struct Line
{
    private static readonly Chan<int> Started = Chan.Create<int>(8); // expect: senders=many|unknown receivers=none
    internal Line(int literalLength, int holes) => Started.Send(holes);
    internal void AppendFormatted(int value) { }
}
