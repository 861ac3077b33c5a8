using System.Threading.Channels;

namespace Topology.Runtime.Evidence.Scripts;

/// <summary>One run of a script on real channels.</summary>
internal sealed class ScriptRun(Script script)
{
    private readonly Chan<int>[] _channels = [.. script.Channels.Select(kind => new Shape(kind, Capacity: 0).Create<int>())];
    private readonly CancellationTokenSource[] _cancellations = [.. script.Parties.Select(_ => new CancellationTokenSource())];
    private readonly Task<string>[] _parties = new Task<string>[script.Parties.Length];
    private readonly TaskCompletionSource<int> _gate = new();
    private int _guards;
    private int _aborts;

    /// <summary>Plants a half-commit: <c>Then</c> is replaced by one sync after another.</summary>
    public bool CommitsEachStep { get; init; }

    /// <summary>How many abortable events have been made, and have not had their abort action run.</summary>
    public int Unaborted => Volatile.Read(ref _guards) - Volatile.Read(ref _aborts);

    /// <returns>How each party ended.</returns>
    public async Task<string[]> RunAsync()
    {
        // A search runs within the call that starts it, so once a stage's calls have returned, all that can commit has.
        foreach (var stage in script.Stages)
        {
            if (stage is [var only])
            {
                Perform(only);
            }
            else
            {
                await Task.WhenAll(stage.Select(command => Task.Run(() => Perform(command))).ToArray()).ConfigureAwait(false);
            }
        }

        Array.ForEach(_cancellations, cancellation => cancellation.Cancel());
        return await Task.WhenAll(_parties).ConfigureAwait(false);
    }

    public string Describe(string[] endings) => $"{script}\nended as [{string.Join("], [", endings)}]";

    private static string Sent(Send send, string trace) => $"{trace}{send.Channel}!{send.MessageAfter(trace)} ";

    private static string Received(Receive receive, string trace, int message) => $"{trace}{receive.Channel}?{message} ";

    private void Perform(Command command)
    {
        switch (command)
        {
            case Arrive arrival:
                var party = script.PartyOf(arrival);
                _parties[party] = AttendAsync(arrival, _cancellations[party].Token);
                break;
            case Cancel cancel:
                _cancellations[cancel.Party].Cancel();
                break;
            case Complete complete:
                _channels[complete.Channel].TryComplete();
                break;
            default:
                _gate.TrySetResult(0);
                break;
        }
    }

    private async Task<string> AttendAsync(Arrive arrival, CancellationToken token)
    {
        try
        {
            switch (arrival)
            {
                case (Send send, Call.Plain):
                    await _channels[send.Channel].SendAsync(send.MessageAfter(""), token).ConfigureAwait(false);
                    return Sent(send, "");
                case (Receive receive, Call.Plain):
                    return Received(receive, "", await _channels[receive.Channel].ReceiveAsync(token).ConfigureAwait(false));
                case (Send send, Call.Try):
                    return _channels[send.Channel].TrySend(send.MessageAfter("")) ? Sent(send, "") : Endings.Refused;
                case (Receive receive, Call.Try):
                    return _channels[receive.Channel].TryReceive(out var message) ? Received(receive, "", message) : Endings.Refused;
                default:
                    return await EventOf(arrival.Term, "", token).SyncAsync(token).ConfigureAwait(false);
            }
        }
        catch (OperationCanceledException)
        {
            return Endings.Cancelled;
        }
        catch (ChannelClosedException)
        {
            return Endings.Closed;
        }
        catch (FormatException)
        {
            return Endings.Threw;
        }
    }

    private ChanEvent<string> EventOf(Term term, string trace, CancellationToken token) => term switch
    {
        Send send => _channels[send.Channel].SendEvent(send.MessageAfter(trace)).Wrap(_ => Sent(send, trace)),
        Receive receive => ReceiveEvent(receive).WrapAsync(message => new ValueTask<string>(Received(receive, trace, message))),
        Always => ChanEvent.Always(trace),
        Never => ChanEvent.Never<string>(),
        Gate => ChanEvent.FromTask(_gate.Task).Wrap(_ => trace),
        Choose choose => ChanEvent.Choose(EventOf(choose.Left, trace, token), EventOf(choose.Right, trace, token)),
        Then then => Sequence(
            EventOf(then.First, trace, token), first => EventOf(Term.IsEven(first) ? then.IfEven : then.IfOdd, first, token), token),
        Abortable abortable => ChanEvent.Guard(() =>
        {
            Interlocked.Increment(ref _guards);
            return EventOf(abortable.Inner, trace, token).WrapAbort(() => Interlocked.Increment(ref _aborts)).Wrap(inner => inner + "^");
        }),
        _ => throw new FormatException(),
    };

    private ChanEvent<int> ReceiveEvent(Receive receive) =>
        receive.OnlyEven ? _channels[receive.Channel].ReceiveEvent(receive.Accepts) : _channels[receive.Channel].ReceiveEvent();

    private ChanEvent<string> Sequence(ChanEvent<string> first, Func<string, ChanEvent<string>> next, CancellationToken token) =>
        CommitsEachStep ? first.WrapAsync(trace => next(trace).SyncAsync(token)) : first.Then(next);
}
