namespace Topology.Runtime.Evidence.Scripts;

/// <summary>An event, as data. Its result is a <em>trace</em>, such as "0!12 1?30 ": each channel, direction and message so far.</summary>
internal abstract record Term
{
    /// <summary>Whether a trace takes the first branch of a <see cref="Then"/>. It depends on every message in the trace.</summary>
    public static bool IsEven(string trace) => Digest(trace) % 2 == 0;

    public IEnumerable<Term> Parts => this switch
    {
        Choose choose => [this, .. choose.Left.Parts, .. choose.Right.Parts],
        Then then => [this, .. then.First.Parts, .. then.IfEven.Parts, .. then.IfOdd.Parts],
        Abortable abortable => [this, .. abortable.Inner.Parts],
        _ => [this],
    };

    protected static int Digest(string trace) => trace.Sum(static letter => letter) % 10;

    protected virtual bool PrintMembers(System.Text.StringBuilder builder) => false;
}

internal sealed record Send(int Channel, int Id) : Term
{
    /// <summary>The message tells which send it came from, and depends on what its sender has seen.</summary>
    public int MessageAfter(string trace) => (10 * Id) + Digest(trace);
}

internal sealed record Receive(int Channel, bool OnlyEven = false) : Term
{
    public bool Accepts(int message) => !OnlyEven || message % 2 == 0;
}

internal sealed record Always : Term;

internal sealed record Never : Term;

/// <summary>A task, which <see cref="OpenGate"/> completes.</summary>
internal sealed record Gate : Term;

/// <summary>Stands only as a branch of a <see cref="Then"/>, whose function then throws.</summary>
internal sealed record Throw : Term;

internal sealed record Choose(Term Left, Term Right) : Term;

internal sealed record Then(Term First, Term IfEven, Term IfOdd) : Term;

/// <summary>A guard around an abort action. It adds "^" to the trace.</summary>
internal sealed record Abortable(Term Inner) : Term;

internal enum Call
{
    /// <summary>Synchronises the event.</summary>
    Sync,

    /// <summary>The term is a send or a receive, done by <c>SendAsync</c> or <c>ReceiveAsync</c>.</summary>
    Plain,

    /// <summary>The same, by <c>TrySend</c> or <c>TryReceive</c>.</summary>
    Try,
}

/// <summary>Something that a script does.</summary>
internal abstract record Command;

/// <summary>Starts a party. Parties are numbered in the order of their arrivals in the script.</summary>
internal sealed record Arrive(Term Term, Call Call = Call.Sync) : Command;

internal sealed record Cancel(int Party) : Command;

internal sealed record Complete(int Channel) : Command;

internal sealed record OpenGate : Command;

/// <summary>A small program on rendezvous channels. Its stages run in turn, and the commands of one stage run in parallel.</summary>
/// <remarks>A party that still waits after the last stage is cancelled.</remarks>
internal sealed record Script(Kind[] Channels, Command[][] Stages)
{
    public Arrive[] Parties { get; } = [.. Stages.SelectMany(stage => stage).OfType<Arrive>()];

    /// <summary>The number of the party that a command starts. Equal commands start different parties.</summary>
    public int PartyOf(Arrive arrival) => Array.FindIndex(Parties, party => ReferenceEquals(party, arrival));

    public override string ToString() =>
        $"{string.Join(", ", Channels)}\n{string.Join("\n", Stages.Select(stage => string.Join("\n  || ", stage.AsEnumerable())))}";
}

/// <summary>How a party ended, if not with a trace.</summary>
internal static class Endings
{
    public const string Cancelled = "cancelled";
    public const string Refused = "refused";
    public const string Closed = "closed";
    public const string Threw = "threw";

    public static bool IsTrace(string ending) => ending is not (Cancelled or Refused or Closed or Threw);
}
