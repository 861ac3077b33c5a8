using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Faults;

/// <summary>Where control paths that use the channel start: at its creation, or in a member that reaches it through a field.</summary>
/// <param name="Frame">Null if what runs there is not a plain call.</param>
/// <param name="Rivals">What the other roots do, in no known order with this one.</param>
internal sealed record Root(Frame? Frame, bool Repeats, Set<ChannelOperation> Operations, Set<ChannelOperation> Rivals)
{
    public static List<Root> FindAll(Survey survey)
    {
        var works = survey.Analysis.Program.Works.Reach(OutsideFrames, ByReference<Work>.Comparer).ToList();
        var seeded = works.OfType<Enter>().Select(enter => enter.Routine).OfType<Frame>().Intersect(survey.Frames).ToList();
        var backgrounds = works.OfType<Background>().Select(work => (Work: work, Operations: survey.OperationsOf(work))).ToList();
        var forward = seeded.SelectMany(frame => survey.Analysis.EffectOf(frame).Operations).ToSet();
        Set<ChannelOperation> Others(Background? own) =>
            backgrounds.Where(other => !ReferenceEquals(other.Work, own)).SelectMany(other => other.Operations).ToSet();

        // Seeded frames follow different instances, so they are no rivals of each other.
        return
        [
            .. from frame in seeded.Except(seeded.SelectMany(frame => frame.Seeders))
               select new Root(frame, Repeats: false, survey.Analysis.EffectOf(frame).Operations, Others(null)),
            .. from root in backgrounds
               select new Root(FrameOf(root.Work.Inner), root.Work.Repeats, root.Operations, Others(root.Work).Union(forward)),
        ];
    }

    private static IEnumerable<Work> OutsideFrames(Work work) => work switch
    {
        Enter { Routine: Junction junction } => junction.Works,
        Background => [],
        _ => work.Parts,
    };

    private static Frame? FrameOf(Work work) => work switch
    {
        Enter enter => enter.Routine as Frame,
        Sequence sequence => FrameOf(sequence.Steps[0]),
        _ => null,
    };
}
