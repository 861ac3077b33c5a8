using Topology.Events;

namespace Topology.Transactions;

/// <summary>A <em>party</em> to a commit: a sync, or a plain send or receive.</summary>
/// <param name="Id">The same for every run of one sync. Syncs are reserved in this order.</param>
/// <param name="Sync">Null for a plain operation.</param>
/// <param name="Transaction">Null for a plain operation, and for a branch of a choice that has no <c>Then</c>.</param>
internal sealed record Participant(long Id, Sync? Sync, Transaction? Transaction);

/// <summary>A sequence of steps that one party could take. It is tentative: none of them has happened.</summary>
/// <remarks>The runs of a party form a tree, whose root is the run of no steps.</remarks>
internal sealed class Run(Participant party)
{
    private bool _isDeadEnd;

    private Run(Run previous, Wrapper? wrapper, Action putResult, Proposal? proposal)
        : this(previous.Party) =>
        (Previous, Length, Wrapper, PutResult, Proposal) = (previous, previous.Length + 1, wrapper, putResult, proposal);

    public Participant Party { get; } = party;

    /// <summary>This run without its last step.</summary>
    public Run? Previous { get; }

    public int Length { get; }

    /// <summary>The innermost wrapper around the base event of the last step.</summary>
    public Wrapper? Wrapper { get; }

    /// <summary>Puts the result of the last step in its slot.</summary>
    public Action? PutResult { get; }

    /// <summary>The send or receive of the last step. Null if that was a timer or a task.</summary>
    public Proposal? Proposal { get; }

    /// <summary>What this run depends on, itself included.</summary>
    public RunSet Dependencies { get; private set; } = RunSet.Empty;

    /// <summary>The run that extends this one by a step, if both are part of a commit.</summary>
    public Run? Committed { get; set; }

    /// <summary>Whether the party has nothing left to do.</summary>
    public bool IsFinished => Length > 0 && Wrapper is not { LeadsToThen: true };

    /// <summary>Whether the run could still be part of a commit. Once false, it stays false.</summary>
    public bool IsPossible => Length == 0 ? IsAvailable : Dependencies.IsPossible;

    /// <summary>As <see cref="IsPossible"/>, but without looking at other parties.</summary>
    public bool IsAvailable =>
        Party.Sync is not { IsDecided: true }
        && (Party.Transaction is null ? Proposal is not { IsWithdrawn: true } : !Volatile.Read(ref _isDeadEnd));

    /// <summary>Extends the runs of a sender and a receiver by the step in which they meet.</summary>
    /// <param name="send">The sender's proposal.</param>
    /// <param name="receive">The receiver's proposal.</param>
    /// <param name="putMessage">Puts the message, which is the result for both, in its slot.</param>
    /// <param name="dependencies">What the two runs so far depend on.</param>
    public static (Run Sender, Run Receiver) StepTogether(Proposal send, Proposal receive, Action putMessage, RunSet dependencies)
    {
        var sender = new Run(send.Run, send.Wrapper, putMessage, send);
        var receiver = new Run(receive.Run, receive.Wrapper, putMessage, receive);
        sender.Dependencies = receiver.Dependencies = dependencies.With(sender).With(receiver);
        return (sender, receiver);
    }

    /// <summary>Extends this run by a step that needs no partner.</summary>
    public Run StepAlone(Wrapper? wrapper, Action putResult)
    {
        var run = new Run(this, wrapper, putResult, proposal: null);
        run.Dependencies = Dependencies.With(run);
        return run;
    }

    /// <summary>Whether this run is <paramref name="other"/>, or that run with further steps.</summary>
    public bool Extends(Run other)
    {
        var run = this;
        while (run.Length > other.Length)
        {
            run = run.Previous!;
        }

        return run == other;
    }

    /// <summary>Notes that the run has reached <c>Never</c>, which also ends the runs of its partners.</summary>
    public void MarkDeadEnd() => Volatile.Write(ref _isDeadEnd, true);

    /// <summary>Has <paramref name="release"/> called once the run has become impossible, at the latest when its sync ends.</summary>
    public void Own(Action release) => Party.Transaction!.Own(this, release);

    /// <summary>Fails the run's sync, unless the run has become impossible.</summary>
    public void Fail(Exception error)
    {
        if (IsPossible)
        {
            Party.Transaction!.Fail(error);
        }
    }
}
