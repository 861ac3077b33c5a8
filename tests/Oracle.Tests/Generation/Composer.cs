using Topology.Oracle.Calculus;

namespace Topology.Oracle.Generation;

/// <summary>
/// Composes one well-sorted program. It makes a value of some sort and then uses it, each use inside some
/// control structure; using a value takes it apart until a channel of data appears, and operates on that.
/// This part has the control structures; the other has the values.
/// </summary>
/// <param name="focus">The side that gets most of the operations.</param>
internal sealed partial class Composer(Dice dice, Features features, Side focus)
{
    private readonly Builder _code = new();
    private int _fuel = dice.Between(3, 11);
    private Exits _exits = Exits.Return;

    [Flags]
    private enum Exits
    {
        None = 0,
        Return = 1,
        Break = 2,
    }

    public Specimen Compose()
    {
        var statics = _code.Block(DeclareStatics);
        _code.Scope.AddRange(statics.Body.Where(let => let.Form != Form.Constant).Select(let => let.Name));
        var main = _code.Block(() =>
        {
            _fuel = Math.Max(_fuel, 3);
            Value(Sort.DataChannel);
            if (Has(Features.Locks))
            {
                Value(_lockSort);
            }

            foreach (var type in _classes.Keys)
            {
                Exercise(Construct(type));
            }

            while (_fuel > 0)
            {
                Statement();
            }

            Operate(Value(Sort.DataChannel));
        });
        return new Specimen(statics, main, IsLibrary: Has(Features.Statics) && dice.Chance(15));
    }

    private bool Has(Features feature) => features.HasFlag(feature);

    private int Weight(Features feature, int weight) => Has(feature) ? weight : 0;

    private void Statement()
    {
        if (--_fuel < 0)
        {
            Operate(Value(Sort.DataChannel));
            return;
        }

        dice.Do(
            (5, () => Within(() => Operate(Value(Sort.DataChannel)))),
            (3, () => Within(Statements)),
            (4, () => Within(UseRecent)),
            (6, () => Exercise(Construct(AnySort(depth: 2)))),
            (Weight(Features.Messages, 4), Converse),
            (Weight(Features.Cells, 3), Relay),
            (Weight(Features.Locks, 5), () => Contend(_lockSort, (gate, body) => _code.Do(Form.Lock, [gate], _code.Block(body)))),
            (Weight(Features.Guards, 5), () => Contend(new Sort.Cell(Sort.Flag), Guard)),
            (Weight(Features.Joins, 4), JoinIndirectly),
            (Weight(Features.Bags | Features.Joins, 3), GatherTasks),
            (Weight(Features.Branches, 1) + Weight(Features.Exceptions, 2), MaybeExit));
    }

    private void UseRecent() => Use(dice.Recent(_code.Scope.FindAll(IsUsable) is [_, ..] usable ? usable : [Construct(Sort.DataChannel)]));

    private void Statements()
    {
        for (var count = dice.Between(1, 2); count > 0; count--)
        {
            Statement();
        }
    }

    private void Maybe(int percent, Action action)
    {
        if (dice.Chance(percent))
        {
            action();
        }
    }

    private void Exercise(Variable value)
    {
        for (var count = dice.Between(1, _fuel > 0 ? 3 : 2); count > 0; count--)
        {
            Within(() => Use(value));
        }
    }

    /// <summary>Puts steps inside a few control structures, or none.</summary>
    private void Within(Action steps)
    {
        void Inner()
        {
            Maybe(_fuel > 0 ? 15 : 0, Statement);
            Maybe(Weight(Features.Exceptions, 15), MaybeExit);
            (dice.Chance(_fuel > 0 ? 50 : 25) ? () => Within(steps) : steps)();
        }

        void Branch() => _code.Do(Form.Case, [Condition()], _code.Block(Inner), _code.Block(() => Maybe(60, steps)));
        void Cleanup() => _code.Do(Form.Finally, [], _code.Block(Statements), Allowing(Exits.None, () => _code.Block(Inner)));
        dice.Do(
            (6, steps),
            (8, () => SpawnAndMaybeJoin(Inner)),
            (Weight(Features.Loops, 4), () => Loop(Inner)),
            (Weight(Features.Branches, 3), Branch),
            (Weight(Features.Locks, 7), () => _code.Do(Form.Lock, [Value(_lockSort)], _code.Block(Inner))),
            (Weight(Features.Exceptions, 4), () => _code.Do(Form.Catch, [], _code.Block(Inner), _code.Block(() => Maybe(50, Statement)))),
            (Weight(Features.Exceptions, 2), Cleanup),
            (Weight(Features.Guards, 5), () => Guard(Value(new Sort.Cell(Sort.Flag)), Inner)),
            (Weight(Features.Forks, 2), () => _code.Bind(Sort.Unit, Form.Fork, blocks: [Thread(Inner)], number: 2)),
            (Weight(Features.Forks, 1), () => _code.Bind(Sort.Unit, Form.Fork, blocks: [Thread(Inner), Thread(Statement)], number: 1)));
    }

    private T Allowing<T>(Exits exits, Func<T> compose)
    {
        (var outer, _exits) = (_exits, exits);
        var result = compose();
        _exits = outer;
        return result;
    }

    private Block Thread(Action body) => Allowing(Exits.Return, () => _code.Block(body));

    private Variable Spawn(Sort sort, Action body) => _code.Bind(sort, Form.Spawn, blocks: [Thread(body)]);

    private void Loop(Action body)
    {
        var round = Allowing(_exits | Exits.Break, () => _code.Block(body));
        _code.Bind(Sort.Unit, Form.Loop, blocks: [round], number: dice.Chance(30) ? 2 : 0);
    }

    private Variable Condition() =>
        dice.Chance(25) && _code.Scope.FindLast(variable => variable.Sort == Sort.Flag) is { } known ? known : _code.Flip();

    private void SpawnAndMaybeJoin(Action body)
    {
        var handle = Spawn(dice.Chance(85) ? Sort.Task : Sort.Thread, body);
        if (Has(Features.Joins))
        {
            Maybe(_fuel > 0 ? 30 : 0, Statement);
            Maybe(Weight(Features.Exceptions, 30) + Weight(Features.Branches, 10), MaybeExit);
            dice.Do((7, () => Wait(handle)), (1, () => Within(() => Wait(handle))), (2, () => { }));
        }
    }

    private void Wait(Variable handle)
    {
        var ofTask = handle.Sort == Sort.Task ? 1 : 0;
        Block Only(Form form, params Variable[] operands) => _code.Block(() => _code.Do(form, operands));
        dice.Do(
            (14, () => _code.Do(Form.Join, handle)),
            (1, () => _code.Do(Form.TimeOut, handle)),
            (2 * ofTask, () => _code.Do(Form.Join, handle, Value(Sort.Task))),
            (ofTask, () => _code.Do(Form.JoinAny, handle, Value(Sort.Task))),
            (ofTask, () => _code.Do(Form.JoinAny, handle)),
            (2, () => _code.If(_code.Flip(), () =>
            {
                _code.Do(ofTask == 1 && dice.Chance(50) ? Form.JoinAny : Form.Join, handle);
                Statement();
            })),
            (ofTask * Weight(Features.Exceptions, 3), () =>
                _code.Do(Form.Case, [_code.Flip()], Only(Form.Join, handle), Only(Form.Throw))),
            (ofTask, () => Maybe(70, Continue(handle))));
    }

    private Action Continue(Variable task)
    {
        var continuation = _code.Bind(Sort.Task, Form.Spawn, [task], [Thread(Statement)]);
        return () => _code.Do(Form.Join, continuation);
    }

    private void MaybeExit()
    {
        var exit = dice.Weighted(
            (Weight(Features.Exceptions, 8), Form.Throw),
            (_exits.HasFlag(Exits.Return) ? 2 : 0, Form.Return),
            (_exits.HasFlag(Exits.Break) ? 4 : 0, Form.Break),
            (1, (Form?)null));
        if (exit is { } form)
        {
            _code.If(_code.Flip(), () => _code.Do(form));
        }
    }

    /// <summary>A run-once guard: atomic, or racy, or armed again.</summary>
    private void Guard(Variable flag, Action body)
    {
        void Set(int value) => _code.Do(Form.Store, flag, _code.Constant(value));
        var isAtomic = dice.Chance(80);
        _code.If(_code.Bind(Sort.Flag, isAtomic ? Form.Exchange : Form.Load, [flag]), () =>
        {
            Maybe(isAtomic ? 0 : 100, () => Set(1));
            body();
            Maybe(15, () => Set(0));
        });
        Maybe(8, () => Set(0));
    }

    /// <summary>Two threads that use one channel, each under a lock or guard that may or may not be the other's.</summary>
    private void Contend(Sort sort, Action<Variable, Action> protect)
    {
        var (channel, shared) = (Value(Sort.DataChannel), Value(sort));
        void Use() => dice.Do((3, () => Operate(channel)), (1, () => Within(() => Operate(channel))));
        void Contender() => protect(dice.Chance(75) ? shared : Construct(sort), Use);
        dice.Do((2, () => Spawn(Sort.Task, Contender)), (1, () => Loop(() => Spawn(Sort.Task, Contender))));
        Within(Contender);
    }

    /// <summary>Two operations with a join between them that is in a callee, is under a handler, or reads a variable.</summary>
    private void JoinIndirectly()
    {
        var channel = Value(Sort.DataChannel);
        var task = Spawn(Sort.Task, () => Operate(channel));
        void InCallee()
        {
            var parameter = _code.Fresh(Sort.Task);
            var body = Allowing(Exits.Return, () => _code.Block([parameter], () =>
            {
                Maybe(35, MaybeExit);
                Wait(parameter);
            }));
            _code.Do(Form.Apply, _code.Bind(new Sort.Function(Sort.Task, Sort.Unit), Form.Lambda, blocks: [body]), task);
        }

        void ThroughVariable()
        {
            var cell = _code.Bind(new Sort.Cell(Sort.Task), Form.NewCell, [task]);
            Maybe(60, () => Within(() => _code.Do(Form.Store, cell, Construct(Sort.Task))));
            Wait(_code.Bind(Sort.Task, Form.Load, [cell]));
        }

        dice.Do(
            (Weight(Features.Functions, 4), InCallee),
            (Weight(Features.Cells, 4), ThroughVariable),
            (Weight(Features.Exceptions, 4), () => _code.Do(Form.Catch, [], _code.Block(() => Wait(task)), new Block([], []))),
            (1, () => Within(() => Wait(task))));
        Operate(channel);
    }

    /// <summary>A variable that carries a channel, a task or a closure from one round of a loop to the next.</summary>
    private void Relay()
    {
        var sort = Has(Features.Joins) && dice.Chance(40) ? Sort.Task : AnySort(depth: 0);
        var cell = Construct(new Sort.Cell(sort));
        void UseContent() => Within(() => Use(_code.Bind(sort, Form.Load, [cell])));
        Loop(() =>
        {
            Maybe(50, UseContent);
            var fresh = Construct(sort);
            Maybe(30, () => Within(() => Use(fresh)));
            Maybe(30, UseContent);
            _code.Do(Form.Store, cell, fresh);
            Maybe(30, UseContent);
        });
        Maybe(60, UseContent);
    }

    /// <summary>Tasks kept in a list that one thread owns, and joined together.</summary>
    private void GatherTasks()
    {
        var tasks = _code.Bind(new Sort.Bag(Sort.Task), Form.NewBag);
        _code.Scope.Remove(tasks);
        void Add() => _code.Do(Form.Add, tasks, Spawn(Sort.Task, Statement));
        void AddSome() => dice.Do((2, Add), (2, () => Loop(Add)), (1, () => _code.If(Condition(), Add)));
        AddSome();
        Maybe(40, Statement);
        _code.Do(Form.Join, tasks);
        Maybe(20, AddSome);
    }

    /// <summary>A channel that carries other things than data, a thread that receives them, and some sends.</summary>
    private void Converse()
    {
        var channel = Construct(new Sort.Channel(AnySort(depth: 1)));
        void Listen() => Spawn(Sort.Task, () => dice.Do((2, () => ReceiveWith(Form.Serve, channel)), (1, () => ReceiveFrom(channel))));
        dice.Do((4, Listen), (1, () => Loop(Listen)));
        for (var count = dice.Between(1, 2); count > 0; count--)
        {
            Within(() => SendOn(channel));
        }
    }
}
