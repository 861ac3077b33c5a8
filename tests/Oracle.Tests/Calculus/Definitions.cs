namespace Topology.Oracle.Calculus;

/// <summary>Logan's four classes of channel, over one instance in one trace pool.</summary>
internal static class Definitions
{
    public static bool OneShot(ChannelValue channel) => AllTwo(channel.Sends, ReferenceEquals);

    public static bool FanOut(ChannelValue channel) => AllTwo(channel.Sends, Ordered);

    public static bool FanIn(ChannelValue channel) => AllTwo(channel.Receives, Ordered);

    public static bool OneToOne(ChannelValue channel) => FanOut(channel) && FanIn(channel);

    /// <summary>
    /// One attempt must end before the other starts. Where neither must, the steps that the two depend on
    /// are a run by themselves, and it ends with both in flight.
    /// </summary>
    public static bool Ordered(Attempt a, Attempt b) => (a.Past.ByAnything & b.Bit) != 0 || (b.Past.ByAnything & a.Bit) != 0;

    /// <summary>Ordered without help from messages or cells.</summary>
    public static bool OrderedByControl(Attempt a, Attempt b) => (a.Past.ByControl & b.Bit) != 0 || (b.Past.ByControl & a.Bit) != 0;

    /// <summary>Logan's own order, which is <see cref="OrderedByControl"/> in a program without joins and locks.</summary>
    public static bool OrderedByPrefix(Attempt a, Attempt b) => a.Path.IsPrefixOf(b.Path) || b.Path.IsPrefixOf(a.Path);

    public static bool AllTwo(List<Attempt> attempts, Func<Attempt, Attempt, bool> related)
    {
        for (var i = 0; i < attempts.Count; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (!related(attempts[j], attempts[i]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
