using System.Diagnostics;
using System.Threading.Channels;

namespace Topology.Waiting;

internal enum Outcome : byte
{
    Succeeded,

    /// <summary>The channel was completed, with the offer's error if it has one.</summary>
    Closed,

    /// <summary>The operation itself failed with the offer's error: it was cancelled, or its test threw.</summary>
    Failed,
}

/// <summary>An operation that waits at a channel: a plain one, or one branch of a choice.</summary>
/// <remarks>Whoever removes it from the channel, having claimed it, owns it: sets its item and outcome, and wakes it once.</remarks>
internal abstract class Offer<T>(Role role)
{
    public static readonly Offer<T> Frozen = new FrozenMark();

    public readonly Role Role = role;

    /// <summary>The message to send, or the one received.</summary>
    public T Item = default!;

    public Outcome Outcome;
    public Exception? Error;

    /// <summary>The test of a guarded receive.</summary>
    public Func<T, bool>? Accept;

    public Offer<T>? Next;
    public Offer<T>? Previous;

    public bool IsQueued => Previous is not null;

    /// <summary>False once the choice that this belongs to has been decided.</summary>
    public virtual bool IsLive => true;

    /// <summary>Commits the operation to this offer. A plain operation has no other, so only a choice can refuse.</summary>
    public virtual bool TryClaim() => true;

    public abstract void Wake();

    /// <summary>Reverses a list linked by <see cref="Next"/>.</summary>
    public static Offer<T>? Reverse(Offer<T>? list)
    {
        Offer<T>? reversed = null;
        while (list is not null)
        {
            (list.Next, reversed, list) = (reversed, list, list.Next);
        }

        return reversed;
    }

    /// <summary>What an operation that did not succeed throws.</summary>
    protected Exception Failure() => Outcome == Outcome.Failed ? Error! : Closed(Error);

    public static ChannelClosedException Closed(Exception? error) => error is null ? new() : new(error);

    private sealed class FrozenMark() : Offer<T>(Role.Frozen)
    {
        public override void Wake() => throw new UnreachableException();
    }
}
