namespace Topology.Runtime.Evidence.Clients;

/// <summary>Operations that run one after another.</summary>
/// <param name="Operations">In order.</param>
/// <param name="HeadStart">How many of them set the scene: they start before the parties are let loose together.</param>
internal sealed record Party(Operation[] Operations, int HeadStart)
{
    public override string ToString() => string.Join(' ', Operations.Select((step, i) => i + 1 == HeadStart ? $"{step} /" : $"{step}"));
}

/// <summary>A small concurrent program over one channel.</summary>
/// <remarks>
/// It is written as <c>Send / Send? | Receive | Cancel</c>: bars divide the parties, a slash ends a head start, and a
/// question mark passes the token that <c>Cancel</c> cancels. Operations are named a, b, c from the left.
/// </remarks>
internal sealed record Client(Party[] Parties)
{
    public Operation[] Operations { get; } = [.. Parties.SelectMany(party => party.Operations)];

    public static Client Parse(string text)
    {
        var name = 'a';
        return new([.. text.Split('|').Select(ParseParty)]);

        Party ParseParty(string party)
        {
            var words = party.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var steps = words.Where(word => word != "/")
                .Select(word => new Operation(name++, Enum.Parse<Verb>(word.TrimEnd('?')), word.EndsWith('?')));
            return new Party([.. steps], Math.Max(0, Array.IndexOf(words, "/")));
        }
    }

    public bool KeepsPromiseOf(Shape shape) =>
        (shape.IsOneShot ? Operations.Count(step => step.Sends) <= 1 : shape.HasManySenders || IsOneParty(step => step.UsesSendingSide))
        && (shape.HasManyReceivers || IsOneParty(step => step.UsesReceivingSide));

    public override string ToString() => string.Join(" | ", Parties.AsEnumerable());

    private bool IsOneParty(Func<Operation, bool> does) => Parties.Count(party => party.Operations.Any(does)) <= 1;
}
