namespace Topology.Runtime.Interleaving;

/// <summary>Swapping a specialised kind for the general one is a correct translation, in the sense of Schwinghammer et al.</summary>
/// <remarks>
/// An ending is the result of every operation, and which are left waiting. A client <em>may</em> finish in a way if that
/// is among its endings, and <em>must</em> if it has no other, so two channels with the same endings agree on both.
/// Each channel has to show every ending that the model has, and each run is checked to be one of the model's.
/// </remarks>
public sealed class TranslationTests
{
    private const int Patience = 20_000;

    public static TheoryData<Kind, int> Specialised => Shape.Where(shape => shape.Kind != Kind.ManyToMany);

    [Theory]
    [MemberData(nameof(Specialised))]
    public void A_client_that_keeps_the_promise_has_the_same_endings_on_both_kinds(Kind kind, int capacity)
    {
        var shape = new Shape(kind, capacity);
        var clients =
            from client in Generate.Clients(shape, crowd: 2, length: 2, headStarts: false).Seeded(shape)
            where client.Operations.Length <= 4
            let allowed = new Judge(capacity, client).Endings()
            where allowed.Count > 1
            select (client, allowed);
        foreach (var (client, allowed) in clients.Take(Effort.Times(4)))
        {
            var general = Endings(new Trial(shape with { Kind = Kind.ManyToMany }, client), allowed);
            var specialised = Endings(new Trial(shape, client), allowed);
            Assert.True(
                general.SetEquals(allowed) && specialised.SetEquals(allowed),
                $"{client}\nmodel: {string.Join(' ', allowed)}\ngeneral: {string.Join(' ', general)}\n"
                    + $"{shape}: {string.Join(' ', specialised)}");
        }
    }

    [Fact]
    public void A_buffer_is_told_from_a_rendezvous()
    {
        var client = Client.Parse("Send | TryReceive");
        var onRendezvous = Endings(new Trial(new Shape(Kind.ManyToMany, 0), client), new Judge(0, client).Endings());
        var onBuffer = Endings(new Trial(new Shape(Kind.OneToOne, 1), client), new Judge(1, client).Endings());

        Assert.Equal(["+a", "~-"], onRendezvous);
        Assert.Equal(["+-", "+a"], onBuffer);
    }

    private static SortedSet<string> Endings(Trial trial, SortedSet<string> expected)
    {
        var seen = new SortedSet<string>(StringComparer.Ordinal);
        Faults.None(trial.FindFault(new Explorer(Patience), goOnAfter: ending => !seen.Add(ending) || !seen.IsSupersetOf(expected)));
        return seen;
    }
}
