using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>Summarises one frame: carries the effect of the path so far along its steps until that no longer grows.</summary>
internal sealed class FramePaths
{
    private readonly Summaries _summaries;
    private readonly Frame _frame;
    private readonly Tasks _tasks;
    private readonly Dictionary<Step, Effect> _own = [];
    private readonly Dictionary<Step, Effect> _before = [];
    private readonly Worklist<Step> _pending = new();
    private readonly HashSet<Step> _suspended;
    private Effect _total = Effect.None;
    private Set<PathOperation> _late = [];

    private FramePaths(Summaries summaries, Frame frame)
    {
        (_summaries, _frame) = (summaries, frame);
        _tasks = new Tasks(summaries.AccessPaths);
        var awaits = frame.Steps.Where(step => step.Node.Instruction is Join { Suspends: true } or Advance { Suspends: true });
        _suspended = frame.Body.Kind == BodyKind.Async ? [.. awaits.Reach(step => step.Successors)] : [];
    }

    private Body Body => _frame.Body;

    private Scope Scope => _frame.Key.Scope;

    private AccessPaths AccessPaths => _summaries.AccessPaths;

    public static Effect Summarise(Summaries summaries, Frame frame) => new FramePaths(summaries, frame).Run();

    private Effect Run()
    {
        foreach (var step in _frame.Steps)
        {
            var own = step.Work is null ? Effect.None : _own[step] = OwnEffect(step.Node, step.Work);
            _tasks.Note(step.Node, own.Implied);
        }

        Arrive([_frame.Entry], Effect.None);
        foreach (var step in _pending.Drain())
        {
            var before = _before[step];
            _summaries.Budget.Spend(1 + before.Size);
            var (after, thrown) = Take(step, before);
            Arrive(step.Next, after);
            Arrive(step.OnThrow, thrown);
        }

        return Export();
    }

    private void Arrive(Step[] steps, Effect path)
    {
        foreach (var step in steps)
        {
            var known = _before.Find(step);
            var merged = known is null ? path : _summaries.Or(known, path);
            if (!merged.Equals(known))
            {
                _before[step] = merged;
                _pending.Add(step);
            }
        }
    }

    /// <summary>What the step's work does, whatever came before it.</summary>
    private Effect OwnEffect(Node node, Work work)
    {
        var call = node.Instruction as Call;
        var effect = _summaries.Evaluate(work, Scope, node);
        if (!effect.OnPaths.IsEmpty)
        {
            var locks = _summaries.Guards.Locks.HeldAt(node);
            var outliving = effect.Join(Tasks.JoinedAtOnce(node)).Pending.Union(effect.Thrown).Select(flight => flight.Started.Operation).ToSet();
            var isLast = Tasks.IsReturnedAtOnce(node);
            effect = effect.MapOperations(act =>
                outliving.Contains(act.Operation) ? act with { IsSpawned = act.IsSpawned || !isLast }
                : locks.IsEmpty ? act
                : _summaries.WithOwner(act with { Locks = act.Locks.Union(act.IsSpawned ? [AccessPath.SomeLock] : locks) }));
        }

        effect = Body.Signals ? effect.MapOperations(act => act with { IsSignalled = true }) : effect;
        var holder = AccessPaths.Of(call?.Thread ?? node.Instruction.Target);
        AccessPath? InHolder(AccessPath place) => !place.IsInReturned ? place : holder is null ? null : place.Rebase(AccessPath.Returned, holder);
        return effect.MapPending(flight => flight with { Spawn = flight.Spawn ?? node, Holders = flight.Holders.Map(InHolder) });
    }

    private (Effect After, Effect Thrown) Take(Step step, Effect before)
    {
        var instruction = step.Node.Instruction;
        var (after, thrown) = _tasks.Take(step.Node, before);
        if (instruction is Pass)
        {
            after = _summaries.Then(after, _summaries.Guards.Passing(step.Node), Scope) with { Thrown = [] };
        }

        if (_suspended.Contains(step) && instruction is Join or Advance)
        {
            _late = _late.Union(before.Pending.Select(flight => flight.Started).ToSet());
        }

        if (_own.Find(step) is not { } own)
        {
            return (after, thrown);
        }

        var both = _summaries.Then(after, own, Scope);
        _total = _total with
        {
            OnPaths = _total.OnPaths.Union(both.OnPaths),
            Sends = Math.Max(_total.Sends, both.Sends),
            Creations = Math.Max(_total.Creations, both.Creations),
        };
        _late = _suspended.Contains(step) ? _late.Union(both.OnPaths) : _late;
        var path = both with { OnPaths = [], Thrown = [], Implied = [] };
        thrown = path with { Pending = both.Thrown.Union(thrown.Pending), Joined = thrown.Joined, Passed = thrown.Passed };
        return (_tasks.AfterCall(instruction, path), thrown);
    }

    /// <summary>The effect of calling the body, in terms of its inputs.</summary>
    private Effect Export()
    {
        var result = AccessPath.Root(Body.Result);
        AccessPath? Outside(AccessPath place) => place.Rebase(result, AccessPath.Returned) ?? (AccessPaths.IsInput(place, Body) ? place : null);
        var exit = At(node => node == Body.Exit || node.Instruction is Yield);
        var thrown = At(node => node == Body.Throw).Pending;
        var effect = (_total with { Pending = exit.Pending, Thrown = thrown, Joined = exit.Joined, Passed = exit.Passed }).Rename(Outside);
        effect = effect with { Thrown = effect.Thrown.Map(flight => flight.WithoutReturned()) };
        var returned = Body.Result.Definitions is [{ Instruction: Copy only }] ? only.Source : null;
        return Body.Kind switch
        {
            BodyKind.Async => effect.Spawned(_late.Map(act => act.Rename(Outside))),
            BodyKind.Iterator => OneStepOf(effect),
            _ => effect with { Implied = _tasks.CompleteWith(returned, succeeded: true).Map(Outside) },
        };
    }

    private Effect At(Func<Node, bool> isExit) => _before.Where(entry => isExit(entry.Key.Node))
        .Select(entry => entry.Value)
        .DefaultIfEmpty(Effect.None)
        .Aggregate((one, other) => one.Or(other));

    /// <summary>A step of an iterator may do all that its body does, but is sure of nothing.</summary>
    private Effect OneStepOf(Effect effect)
    {
        var doubt = new Reason($"it is in use between the elements of the iterator {Body.Name}", Body.Location);
        return (effect with { Joined = [], Passed = [] })
            .MapPending(flight => flight with { Holders = [], Started = flight.Started.Doubted(doubt) });
    }
}
