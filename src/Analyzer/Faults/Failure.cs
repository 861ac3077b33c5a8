using Topology.Analyzer.Lowering.Facts;
using Topology.Analyzer.Model;
using Topology.Analyzer.Reports;

namespace Topology.Analyzer.Faults;

/// <summary>An exception, and what throws it.</summary>
internal sealed record Failure(NamedLocation Cause, ExceptionType Type)
{
    /// <summary>It is possible, but evidence only where the author expects failures too, by catching them all.</summary>
    public bool IsRemote { get; init; }

    /// <summary>For a delegate whose function is not known: its call, and the node that gave it, which may be a receive.</summary>
    public (Node? Call, Node? Source) Delegate { get; init; }
}

/// <summary>What is known of the type of an exception, which decides the clause that catches it.</summary>
/// <param name="Names">The names by which a clause catches it; empty if they are not known.</param>
/// <param name="PrefersGeneralClause">Of an unknown type: where a <c>try</c> has a clause for all exceptions, that one takes it.</param>
internal sealed record ExceptionType(Set<string> Names, bool PrefersGeneralClause = false)
{
    /// <summary>The clauses for these are about the channel or its shutdown, not about a failure of the work.</summary>
    private static readonly string[] s_shutdownTypes =
        [nameof(OperationCanceledException), nameof(TaskCanceledException), nameof(ObjectDisposedException), "ChannelClosedException"];

    /// <summary>Any clause that is not about shutting down is taken to be meant for it.</summary>
    public static ExceptionType Unknown { get; } = new([]);

    public static ExceptionType Cancellation { get; } = new([nameof(TaskCanceledException), nameof(OperationCanceledException)]);

    public static ExceptionType Timeout { get; } = new([nameof(TimeoutException)]);

    /// <summary>Only a clause for all exceptions catches it.</summary>
    public static ExceptionType Unforeseen { get; } = new([nameof(Exception)]);

    public bool IsCancellation => Names.Contains(nameof(OperationCanceledException));

    /// <summary>The types to try in its place: an exception of an unknown type may go to a specific clause or to the general one.</summary>
    public IEnumerable<ExceptionType> Variants => Names.IsEmpty ? [this, this with { PrefersGeneralClause = true }] : [this];

    public static bool NamesClosedChannel(CatchClause clause) =>
        clause.Names("ChannelClosedException") || clause.Names(nameof(InvalidOperationException));

    /// <summary>The type of what a <c>throw</c> throws. A variable that is declared as <see cref="Exception"/> may hold any.</summary>
    public static ExceptionType Of(Set<string> names) => names is [] or [nameof(Exception), ..] ? Unknown : new(names);

    /// <summary>Where control goes from a node while this exception, or the handling of it, is under way.</summary>
    public IEnumerable<Node> Route(Node node, NodeFacts facts)
    {
        if (facts.CatchesAt(node) is not { } clauses)
        {
            return node.Next;
        }

        var onlyGeneral = PrefersGeneralClause && clauses.Any(clause => clause.CatchesAnyFailure);
        var passed = clauses.TakeWhile(clause => !(onlyGeneral ? clause.CatchesAnyFailure : IsCaughtBy(clause))).Count();
        return node.Next.Skip(passed).Take(1);
    }

    /// <summary>The exception that is under way after the node, which differs if the node throws another.</summary>
    public ExceptionType After(Node node, NodeFacts facts) =>
        facts.ThrownBy(node) is { } names && Of(names) is { Names.IsEmpty: false } other ? other : this;

    private bool IsCaughtBy(CatchClause clause) =>
        clause.Filter != (IsCancellation ? CatchFilter.AllButCancellation : CatchFilter.OnlyCancellation)
        && (clause.Type == nameof(Exception) || (Names.IsEmpty ? !s_shutdownTypes.Contains(clause.Type) : Names.Contains(clause.Type)));
}
