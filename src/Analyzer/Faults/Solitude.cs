using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>
/// Finds the operations that are waited for while no partner exists.
/// <para>
/// From a root, it follows the calls and spawns that are waited for. A wait is unaided if no step that can
/// start a partner, on any path, comes before it: a frame then stands still there, and so do all its callers.
/// </para>
/// </summary>
internal sealed class Solitude(Survey survey, Ends side)
{
    private readonly Dictionary<Frame, IReadOnlyList<Unaided>> _frames = [];
    private readonly Repetition _repetition = new(survey);

    private Routes Routes => survey.Routes;

    public static NamedLocation? UnheardSend(Survey survey) =>
        survey.Operations.Any(touch => touch.Side == Ends.Receive) || survey.Escapes(Ends.Receive)
            ? null
            : survey.Operations.Where(touch => touch.SendsMessage).Select(NamedLocation.Of).FirstOrDefault();

    /// <summary>A receive that is waited for, where nothing at all sends or completes.</summary>
    public static NamedLocation? EndlessReceive(Survey survey)
    {
        if (survey.Operations.Any(new Solitude(survey, Ends.Receive).IsPartner) || survey.Escapes(Ends.Send))
        {
            return null;
        }

        var receives =
            from at in survey.Steps
            from touch in Survey.Direct(at.Step)
            where touch.WaitsForMessage && IsPatient(at.Step, survey) && !survey.UsesOf(at.Step).Waits.IsEmpty
            select NamedLocation.Of(touch);
        return receives.FirstOrDefault();
    }

    public static IReadOnlyList<IReadOnlyList<Unaided>> BeforeAnyPartner(Survey survey) => survey.Escapes(Ends.Both) ? [] :
    [
        .. from side in new[] { Ends.Send, Ends.Receive }
           let search = new Solitude(survey, side)
           from root in survey.Roots
           where root is { Frame: not null, Repeats: false } && root.Operations.Any(search.IsPartner) && !root.Rivals.Any(search.IsPartner)
           select search.In(root.Frame!),
    ];

    // A sync may have other branches, which the work of this channel does not show.
    private static bool IsPatient(Step step, Survey survey) => step.Node.Instruction is not Sync && !survey.IsCancellable(step);

    private bool IsPartner(ChannelOperation touch) => touch.Kind == Operation.Complete || touch.Side == (Ends.Both ^ side);

    private IReadOnlyList<Unaided> In(Frame frame) => _frames.Settle(frame, whileWorking: [], () =>
    {
        var partners = frame.Steps.FindAll(step => survey.OperationsOf(step).Any(IsPartner));
        var own = frame.Steps.Where(step => survey.Uses(step, side)).OrderBy(step => step.Node.Syntax.SpanStart);
        return [.. own.Where(step => !IsAided(step, frame, partners)).SelectMany(step => At(step, frame, partners))];
    });

    /// <summary>Whether a partner can have started by the time that the step is waited for, if it ever is.</summary>
    private bool IsAided(Step step, Frame frame, List<Step> partners)
    {
        var waits = survey.WaitsFor(step);

        // What only follows the wait never runs, if the wait never ends.
        var early = Routes.From([frame.Entry], Routes.All, waits.Contains).Where(other => other != step && !waits.Contains(other));
        return waits.Count == 0
            || Routes.After(early.Intersect(partners), Routes.All).Any(later => waits.Exists(wait => wait.Node == later.Node))
            || HasTwin(step, waits, partners);
    }

    /// <summary>Whether the step starts again before it is waited for, and that run can be the partner of this one.</summary>
    private bool HasTwin(Step step, List<Step> waits, List<Step> partners) =>
        partners.Contains(step) && !waits.Contains(step) && Routes.After([step], Routes.All, waits.Contains).Contains(step);

    private IEnumerable<Unaided> At(Step step, Frame frame, List<Step> partners)
    {
        // A send that finds room does end, and a partner may then make room for the next round.
        var times = Routes.After(partners, Routes.All).Contains(step) ? 0 : _repetition.Least(step, frame);
        var own =
            from touch in Survey.Direct(step)
            where touch.Side == side && IsPatient(step, survey) && !survey.MayBeMeantForAnother(touch)
            select new Unaided(NamedLocation.Of(touch), touch.Kind, Times: 1);
        var inner = Survey.Entered(step).ToList() is [{ Body.Kind: not BodyKind.Iterator } callee] ? In(callee) : [];

        // Zero times infinity is not a number.
        return own.Concat(inner).Select(found => found with { Times = times == 0 || found.Times == 0 ? 0 : found.Times * times });
    }
}
