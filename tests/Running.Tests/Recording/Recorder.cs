using System.Collections.Concurrent;
using System.Threading.Channels;
using Topology.Analyzer.Reports;

namespace Topology.Running.Tests.Recording;

/// <summary>
/// What one run of a program did with the channels of each creation site. The rewritten program calls <see cref="Wrap"/>.
/// </summary>
public sealed class Recorder
{
    private static readonly ConcurrentDictionary<int, Recorder> s_runs = new();
    private static int s_lastId;

    private readonly ConcurrentBag<(string Site, SideCounter Sends, SideCounter Receives)> _channels = [];
    private readonly Task _gate;

    /// <param name="holdsOperations">No asynchronous operation ever completes, so any two that nothing orders overlap.</param>
    internal Recorder(bool holdsOperations)
    {
        _gate = holdsOperations ? new TaskCompletionSource().Task : Task.CompletedTask;
        s_runs[Id] = this;
    }

    internal int Id { get; } = Interlocked.Increment(ref s_lastId);

    public static Channel<T> Wrap<T>(int run, string site, Channel<T> channel)
    {
        var recorder = s_runs[run];
        var (sends, receives) = (new SideCounter(recorder._gate), new SideCounter(recorder._gate));
        recorder._channels.Add((site, sends, receives));
        return new RecordingChannel<T>(channel, sends, receives);
    }

    /// <summary>The strongest verdicts that the run leaves possible.</summary>
    internal (Verdict Senders, Verdict Receivers) Observed(string site)
    {
        static Verdict Of(SideCounter side, bool isSend) => side switch
        {
            { Overlapped: true } => Verdict.Many,
            { Operations: 0 } => Verdict.None,
            _ => isSend && side.Messages <= 1 ? Verdict.Once : Verdict.Single,
        };

        var made = _channels.Where(channel => channel.Site == site).ToList();
        return (
            made.Select(one => Of(one.Sends, true)).DefaultIfEmpty().Max(),
            made.Select(one => Of(one.Receives, false)).DefaultIfEmpty().Max());
    }
}
