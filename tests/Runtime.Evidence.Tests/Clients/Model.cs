namespace Topology.Runtime.Evidence.Clients;

/// <summary>The sequential specification of a channel. It knows the capacity, and nothing of kinds.</summary>
/// <remarks>
/// An operation takes effect in one indivisible step: it finishes, or joins the queue. Queued operations that the step
/// lets through finish with it, oldest first. Once its token is cancelled, an unfinished operation may give up at any step.
/// </remarks>
/// <param name="Capacity">Of the channel under test.</param>
/// <param name="Client">Whose operations these are.</param>
internal sealed record Model(int Capacity, Client Client)
{
    /// <summary>The <see cref="Status"/> of each operation.</summary>
    public string Statuses { get; private init; } = new(Status.NotCalled, Client.Operations.Length);

    private string Buffer { get; init; } = "";

    private string Queue { get; init; } = "";

    private bool IsCompleted { get; init; }

    private bool IsCancelled { get; init; }

    private bool IsDrained => IsCompleted && Buffer == "";

    private IEnumerable<Operation> Queued => Queue.Select(name => Client.Operations[name - 'a']);

    public char this[Operation operation] => Statuses[operation.Index];

    public Model Call(Operation operation) => Mark(operation, operation.IsCancellable && IsCancelled ? Status.Cancelled : Status.Called);

    /// <summary>The states that one step of an operation in flight leads to.</summary>
    public IEnumerable<Model> Steps()
    {
        foreach (var operation in Client.Operations)
        {
            if (this[operation] == Status.Called)
            {
                foreach (var next in Outcomes(operation).DefaultIfEmpty(Wait(operation)))
                {
                    yield return next.Settle();
                }
            }

            if (this[operation] is Status.Called or Status.Waiting && operation.IsCancellable && IsCancelled)
            {
                yield return Finish(operation, Status.Cancelled);
            }
        }
    }

    /// <summary>The ways in which an operation can finish now.</summary>
    private IEnumerable<Model> Outcomes(Operation operation) => operation.Verb switch
    {
        Verb.TrySend or Verb.TryReceive =>
            [Pass(operation, operation.Ways[0]) is { } next && next[operation] != Status.Closed ? next : Finish(operation, Status.No)],
        Verb.WaitToSend => IsCompleted || Buffer.Length < Capacity || (Capacity == 0 && Oldest(sends: false) is not null)
            ? [Finish(operation, Status.Of(!IsCompleted))]
            : [],
        Verb.WaitToReceive => IsDrained || Next is not null ? [Finish(operation, Status.Of(!IsDrained))] : [],
        Verb.Peek => [Finish(operation, Next ?? Status.No)],
        Verb.Count => [Finish(operation, Status.Of(Buffer.Length))],
        Verb.Complete => [Finish(operation, Status.Of(!IsCompleted)) with { IsCompleted = true }],
        Verb.AwaitCompletion => IsDrained ? [Finish(operation, Status.Yes)] : [],
        Verb.Cancel => [Finish(operation, Status.Yes) with { IsCancelled = true }],
        _ => operation.Ways.Select(way => Pass(operation, way)).OfType<Model>(),
    };

    private char? Next => Buffer == "" ? Oldest(sends: true)?.Name : Buffer[0];

    private Operation? Oldest(bool sends) => Queued.FirstOrDefault(queued => queued.Ways.Any(way => !way.OnOther && way.Sends == sends));

    private Model? Pass(Operation operation, Way way)
    {
        if (!way.OnOther && (way.Sends ? IsCompleted : IsDrained))
        {
            return Finish(operation, Status.Closed);
        }

        if (way.OnOther || Capacity == 0)
        {
            return Meet(operation, way);
        }

        if (way.Sends)
        {
            return Buffer.Length < Capacity ? Finish(operation, Status.Yes) with { Buffer = Buffer + operation.Name } : null;
        }

        return Buffer != "" && way.Accepts(Buffer[0]) ? Finish(operation, Buffer[0]) with { Buffer = Buffer[1..] } : null;
    }

    private Model? Meet(Operation operation, Way way) => (
        from partner in Queued
        from theirs in partner.Ways
        where partner != operation && theirs.OnOther == way.OnOther && theirs.Sends != way.Sends
        let sender = way.Sends ? operation : partner
        where (way.Sends ? theirs : way).Accepts(sender.Name)
        select Finish(sender, Status.Sent(way)).Finish(way.Sends ? partner : operation, sender.Name)).FirstOrDefault();

    // Those that pass a message go first: one that only watches is not told of a message that is gone in the same step.
    private Model Settle() => Queued.OrderBy(queued => queued.Ways.Length == 0).SelectMany(Outcomes).FirstOrDefault()?.Settle() ?? this;

    private Model Wait(Operation operation) => Mark(operation, Status.Waiting) with { Queue = Queue + operation.Name };

    private Model Finish(Operation operation, char result) =>
        Mark(operation, result) with { Queue = Queue.Replace($"{operation.Name}", "", StringComparison.Ordinal) };

    private Model Mark(Operation operation, char status) =>
        this with { Statuses = $"{Statuses[..operation.Index]}{status}{Statuses[(operation.Index + 1)..]}" };
}
