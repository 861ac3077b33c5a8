using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Picks, from the certain overlaps of a completion with a send, those where a sender completes the channel
/// as a matter of course: after its own sends, on every path that does not throw, and without a word from the others.
/// </summary>
internal sealed class Completers(Survey survey, Touch completion)
{
    private static readonly string[] s_signals = ["TaskCompletionSource", "CountdownEvent", "Barrier", "ManualResetEventSlim", "WaitHandle", "SpinWait"];

    private readonly Dictionary<Frame, bool> _completes = [];

    public static IReadOnlyList<CutOff> Find(Survey survey) =>
    [
        .. (from overlap in survey.Judge.Findings.Overlaps
            let completesFirst = overlap.First.Operation == Operation.Complete
            let pair = completesFirst ? (Completion: overlap.First, Send: overlap.Second) : (Completion: overlap.Second, Send: overlap.First)
            where pair.Completion.Operation == Operation.Complete && survey.Judge.IsCertain(overlap) && !ExpectsRefusal(pair.Send, survey)
            where survey.Steps.Any(entry => Outlasts(entry.Step, pair.Send, pair.Completion, survey) || Outlasts(entry.Step, pair.Completion, pair.Send, survey))
            group (pair.Send, overlap.Spawn) by pair.Completion into rivals
            where new Completers(survey, rivals.Key).IsBySender()
            let rival = rivals.OrderBy(rival => rival.Send.Node.Body == rivals.Key.Node.Body).First()
            select new CutOff(Spot.Of(rivals.Key), Spot.Of(rival.Send), rival.Spawn?.Location))
            .GroupBy(found => found.Completion, (_, same) => same.First()),
    ];

    /// <summary>Whether the step starts one operation, and the other can follow before that is waited for, though nothing throws.</summary>
    private static bool Outlasts(Step step, Touch first, Touch second, Survey survey)
    {
        if (!survey.TouchesOf(step).Contains(first))
        {
            return false;
        }

        var waits = survey.Awaited(step).Contains(first) ? survey.WaitsFor(step) : [];
        return !waits.Contains(step) && survey.Routes.After([step], Routes.Normal, waits.Contains).Any(later => survey.TouchesOf(later).Contains(second));
    }

    /// <summary>Whether the sender is written to stop when another completes the channel. Of peers that each do, it loses its messages however politely it stops.</summary>
    private static bool ExpectsRefusal(Touch send, Survey survey)
    {
        var beside = survey.Touches.Where(touch => touch.Node.Body == send.Node.Body).Select(touch => touch.Operation).ToList();
        var heeds = beside.Contains(Operation.WaitToSend) || (send.Operation == Operation.TrySend && survey.Source.FateOf(send.Node.Syntax) != Source.Fate.Dropped);
        return (heeds && !beside.Contains(Operation.Complete)) || Source.Catches(send.Node, "ChannelClosedException");
    }

    private bool IsBySender() => survey.Frames.Any(frame =>
        frame.Steps.Exists(Completes) && !Listens(frame) && frame.Steps.Exists(step =>
            survey.Awaited(step).Any(touch => touch.Operation is Operation.Send or Operation.TrySend) && !Completes(step)
            && survey.WaitsFor(step) is { Count: > 0 } waits && LeadsToCompletion(waits)));

    /// <summary>Whether every path goes on to the completion, past no loop that may be polling for the other senders.</summary>
    private bool LeadsToCompletion(IEnumerable<Step> start) =>
        survey.Routes.From(start, Routes.Normal, Completes).ToList() is var reached && reached.Exists(Completes) && !reached.Exists(Routes.IsExit)
        && !reached.Exists(step => step.Next.Count > 1 && survey.Routes.LoopOf(step, Routes.Normal) is { Count: > 0 } loop && !loop.Any(Sends));

    private bool Sends(Step step) => survey.TouchesOf(step).Any(touch => touch.Side == Ends.Send);

    private bool Completes(Step step) => survey.TouchesOf(step).Contains(completion) && survey.Awaited(step).Contains(completion)
        && (Survey.Direct(step).Contains(completion) || Survey.Entered(step).Any(Completes));

    private bool Completes(Frame frame) => _completes.Settle(frame, whileWorking: false, () => LeadsToCompletion([frame.Steps[0]]) && !Listens(frame));

    /// <summary>Whether, before it completes, the frame waits for something by which the other senders may say that they are done.</summary>
    private bool Listens(Frame frame) => survey.Routes.From([frame.Steps[0]], Routes.Normal, Completes).Any(step =>
        survey.Awaited(step).Any(touch => touch.Side == Ends.Receive) || step.Node.Instruction switch
        {
            Call { Callee.Method.ContainingType.Name: var type } => s_signals.Contains(type),
            Operate { Operation: Operation.Receive or Operation.Inspect } => !survey.Routes.LoopOf(step, Routes.Normal).Any(Sends),
            Acquire { Kind: LockKind.Semaphore } => !frame.Steps.Exists(other => other.Node.Instruction is Release),
            _ => false,
        });
}
