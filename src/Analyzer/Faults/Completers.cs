using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Picks, from the certain overlaps of a completion with a send, those where a sender completes the channel
/// as a matter of course: after its own sends, on every path that does not throw, and without a word from the others.
/// </summary>
internal sealed class Completers(Survey survey, ChannelOperation completion)
{
    private static readonly string[] s_signals =
        ["TaskCompletionSource", "CountdownEvent", "Barrier", "ManualResetEventSlim", "WaitHandle", "SpinWait"];

    private readonly Dictionary<Frame, bool> _completes = [];

    private Routes Routes => survey.Routes;

    public static IReadOnlyList<CutOff> Find(Survey survey)
    {
        var cutOffs =
            from overlap in survey.Analysis.Overlaps.All
            let completesFirst = overlap.First.Kind == Operation.Complete
            let completion = completesFirst ? overlap.First : overlap.Second
            let send = completesFirst ? overlap.Second : overlap.First
            where completion.Kind == Operation.Complete && survey.Analysis.IsCertain(overlap) && !ExpectsRefusal(send, survey)
            where survey.Steps.Any(at => Outlasts(at.Step, send, completion, survey) || Outlasts(at.Step, completion, send, survey))
            group (Send: send, overlap.Spawn) by completion into rivals
            where new Completers(survey, rivals.Key).IsBySender()
            let rival = rivals.OrderBy(rival => rival.Send.Node.Body == rivals.Key.Node.Body).First()
            select new CutOff(NamedLocation.Of(rivals.Key), NamedLocation.Of(rival.Send), rival.Spawn?.Location);
        return [.. cutOffs.FirstOfEach(found => found.Completion)];
    }

    /// <summary>Whether the step starts one operation, and the other can follow before that is waited for, though nothing throws.</summary>
    private static bool Outlasts(Step step, ChannelOperation first, ChannelOperation second, Survey survey)
    {
        if (!survey.OperationsOf(step).Contains(first))
        {
            return false;
        }

        var waits = survey.Awaited(step).Contains(first) ? survey.WaitsFor(step) : [];
        return !waits.Contains(step)
            && survey.Routes.After([step], Routes.Normal, waits.Contains).Any(later => survey.OperationsOf(later).Contains(second));
    }

    /// <summary>
    /// Whether the sender is written to stop when another completes the channel. One of several peers that each
    /// complete it loses its messages however politely it stops.
    /// </summary>
    private static bool ExpectsRefusal(ChannelOperation send, Survey survey)
    {
        var beside = survey.Operations.Where(touch => touch.Node.Body == send.Node.Body).Select(touch => touch.Kind).ToList();
        var heeds = beside.Contains(Operation.WaitToSend)
            || (send.Kind == Operation.TrySend && survey.Source.FateOf(send.Node.Syntax) != Source.Fate.Dropped);
        return (heeds && !beside.Contains(Operation.Complete)) || Source.Catches(send.Node, "ChannelClosedException");
    }

    private bool IsBySender() =>
        survey.Frames.Any(frame => frame.Steps.Exists(Completes) && !Listens(frame) && frame.Steps.Exists(SendsBeforeCompleting));

    private bool SendsBeforeCompleting(Step step) => survey.Awaited(step).Any(touch => touch.SendsMessage) && !Completes(step)
        && survey.WaitsFor(step) is { Count: > 0 } waits && LeadsToCompletion(waits);

    /// <summary>Whether every path goes on to the completion, past no loop that may be polling for the other senders.</summary>
    private bool LeadsToCompletion(IEnumerable<Step> start)
    {
        bool MayPoll(Step step) => step.Next.Length > 1 && Routes.LoopOf(step, Routes.Normal) is { Count: > 0 } loop && !loop.Any(Sends);
        var reached = Routes.From(start, Routes.Normal, Completes).ToList();
        return reached.Exists(Completes) && !reached.Exists(Routes.IsExit) && !reached.Exists(MayPoll);
    }

    private bool Sends(Step step) => survey.Uses(step, Ends.Send);

    private bool Completes(Step step) => survey.OperationsOf(step).Contains(completion) && survey.Awaited(step).Contains(completion)
        && (Survey.Direct(step).Contains(completion) || Survey.Entered(step).Any(Completes));

    private bool Completes(Frame frame) =>
        _completes.Settle(frame, whileWorking: false, () => LeadsToCompletion([frame.Entry]) && !Listens(frame));

    /// <summary>Whether, before it completes, the frame waits for something by which the others may say that they are done.</summary>
    private bool Listens(Frame frame) => Routes.From([frame.Entry], Routes.Normal, Completes).Any(step =>
        survey.Awaits(step, Ends.Receive) || step.Node.Instruction switch
        {
            Call { Callee.Method.ContainingType.Name: var type } => s_signals.Contains(type),
            Operate { Operation: Operation.Receive or Operation.Inspect } => !Routes.LoopOf(step, Routes.Normal).Any(Sends),
            Acquire { Kind: LockKind.Semaphore } => !frame.Steps.Exists(other => other.Node.Instruction is Release),
            _ => false,
        });
}
