namespace Topology.Events;

/// <summary>An event, whatever it yields.</summary>
internal interface IEvent
{
    /// <summary>Adds this event, or its parts, to an expansion.</summary>
    void Expand(Expansion expansion, Scope? scope);
}

/// <summary>An event without parts: a send, a receive, a timer or a task.</summary>
internal interface IBaseEvent
{
    /// <summary>Makes the event happen if it is ready, as a plain operation would.</summary>
    /// <returns><see cref="Step.Diverted"/> if only a <see cref="Sync"/> can tell.</returns>
    Step TryHappen(out object? result);

    /// <summary>The state of this event in one <see cref="Sync"/>.</summary>
    IBranch CreateBranch(Scope? scope);
}

/// <summary>What a base event yielded, and the innermost wrapper that this must pass through.</summary>
internal readonly record struct Chosen(object? Result, Scope? Scope);

/// <summary>An event flattened: its guards run, left to right, and its base events and abort actions listed.</summary>
/// <remarks>It keeps its own stack, so an event may nest to any depth. Its lists do not change once it is constructed.</remarks>
internal sealed class Expansion
{
    private const int MostLeavesOnStack = 64;

    private readonly Stack<(IEvent Event, Scope? Scope)> _pending = new();
    private readonly List<(IBaseEvent Event, Scope? Scope)> _leaves = [];
    private List<AbortScope>? _aborts;
    private bool _hasGuards;
    private bool _needsSync;
    private Sync? _idle;

    public Expansion(IEvent root)
    {
        Include(root, scope: null);
        while (_pending.TryPop(out var part))
        {
            try
            {
                part.Event.Expand(this, part.Scope);
            }
            catch (Exception error)
            {
                // The rest is still expanded, so that which abort actions run does not depend on the order of a choice.
                GuardFailure ??= error;
                _needsSync = true;
            }
        }
    }

    /// <summary>The first exception that a guard threw.</summary>
    public Exception? GuardFailure { get; }

    /// <summary>Whether further syncs on the same event, concurrent ones too, may share this expansion.</summary>
    public bool IsReusable => !_hasGuards && _aborts is null;

    /// <summary>Expands a part next, before those included earlier.</summary>
    public void Include(IEvent part, Scope? scope) => _pending.Push((part, scope));

    public void IncludeGuarded(Func<IEvent> make, Scope? scope)
    {
        _hasGuards = true;
        Include(make() ?? throw new InvalidOperationException("The function given to ChanEvent.Guard returned null."), scope);
    }

    public void IncludeAbortable(IEvent part, AbortScope abort)
    {
        (_aborts ??= []).Add(abort);
        _needsSync = true;
        Include(part, abort);
    }

    public void AddLeaf(IBaseEvent leaf, Scope? scope, bool needsSync = false)
    {
        _leaves.Add((leaf, scope));
        _needsSync |= needsSync;
    }

    /// <summary>
    /// Tries the base events one by one, in random order. Any that is ready may be chosen, so this needs no claim and no
    /// lock beyond its own. Only to wait must a sync see all its channels at once.
    /// </summary>
    public bool TryHappenAtOnce(CancellationToken cancellationToken, out Chosen chosen)
    {
        chosen = default;
        if (_needsSync || cancellationToken.IsCancellationRequested)
        {
            return false;
        }

        var untried = _leaves.Count <= MostLeavesOnStack ? stackalloc int[_leaves.Count] : new int[_leaves.Count];
        for (var i = 0; i < untried.Length; i++)
        {
            untried[i] = i;
        }

        for (; !untried.IsEmpty; untried = untried[1..])
        {
            ref var drawn = ref untried[untried.Length == 1 ? 0 : Random.Shared.Next(untried.Length)];
            var (leaf, scope) = _leaves[drawn];
            if (leaf.TryHappen(out var result) is var step and not Step.NotReady)
            {
                chosen = new Chosen(result, scope);
                return step == Step.Done;
            }

            drawn = untried[0];
        }

        return false;
    }

    public Sync RentSync() => Interlocked.Exchange(ref _idle, null) ?? new Sync(this);

    /// <summary>Takes back a sync that has ended, for the next attempt that has to wait.</summary>
    public void Keep(Sync sync) => Volatile.Write(ref _idle, sync);

    public IBranch[] CreateBranches()
    {
        var branches = new IBranch[_leaves.Count];
        for (var i = 0; i < branches.Length; i++)
        {
            branches[i] = _leaves[i].Event.CreateBranch(_leaves[i].Scope);
        }

        return branches;
    }

    /// <summary>Spawns the abort actions of all scopes but <paramref name="chosen"/> and those around it.</summary>
    public void SpawnAborts(Scope? chosen)
    {
        if (_aborts is null)
        {
            return;
        }

        for (var scope = chosen; scope is not null; scope = scope.Outer)
        {
            (scope as AbortScope)?.Disarm();
        }

        _aborts.ForEach(abort => abort.Spawn());
    }
}
