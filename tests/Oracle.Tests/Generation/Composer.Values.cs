using Topology.Oracle.Calculus;

namespace Topology.Oracle.Generation;

internal sealed partial class Composer
{
    private readonly Sort _lockSort = dice.Chance(70) ? Sort.Monitor : Sort.Semaphore;
    private readonly Dictionary<Sort, Let> _classes = [];
    private readonly Dictionary<Sort, List<Variable>> _members = [];

    private static bool IsUsable(Variable variable) =>
        variable.Sort is not (Sort.Basic or Sort.Cell { Content: Sort.Basic { Name: "flag" } }) || variable.Sort == Sort.Task;

    private Sort AnySort(int depth, bool firstClass = false)
    {
        Sort Part() => AnySort(depth - 1, firstClass: true);
        var deeper = depth > 0 ? 1 : 0;
        return dice.Make<Sort>(
            (depth == 2 ? 2 : 8, () => Sort.DataChannel),
            (Weight(Features.Joins, 1), () => Sort.Task),
            (depth < 2 ? Weight(Features.Locks, 1) : 0, () => _lockSort),
            (_classes.Count > 0 ? 2 : 0, () => dice.OneOf([.. _classes.Keys])),
            (Weight(Features.Functions, 2) + Weight(Features.Recursion, 1), () => new Sort.Function(Sort.Unit, Sort.Unit)),
            (deeper * (Weight(Features.Functions, 6) + Weight(Features.Recursion, 3)), () => FunctionSort(depth - 1)),
            (deeper * Weight(Features.Pairs, 4), () => new Sort.Pair(Part(), Part())),
            (deeper * Weight(Features.Messages, 1), () => new Sort.Channel(Part())),
            (deeper * Weight(Features.Bags, 2), () => new Sort.Bag(Part() is var item && item != Sort.Task ? item : Sort.DataChannel)),
            (depth == 2 && !firstClass ? Weight(Features.Cells, 8) : 0, () => new Sort.Cell(Part())));
    }

    private Sort.Function FunctionSort(int depth) =>
        new(dice.Chance(65) ? AnySort(depth, firstClass: true) : Sort.Unit, dice.Chance(35) ? AnySort(depth, firstClass: true) : Sort.Unit);

    /// <summary>A value of the sort: mostly one that something in scope holds, or else a new one.</summary>
    private Variable Value(Sort sort)
    {
        var holders = _code.Scope.FindAll(variable => Holds(variable.Sort, sort));
        if (holders.Count == 0 || dice.Chance(_fuel > 0 ? 8 : 2))
        {
            return Construct(sort);
        }

        var value = dice.Recent(holders);
        while (value.Sort != sort)
        {
            value = dice.OneOf(Parts(value.Sort).Where(part => Holds(part.Sort, sort)).ToList()).Take(value);
        }

        return value;
    }

    private bool Holds(Sort whole, Sort sort) => whole == sort || Parts(whole).Any(part => Holds(part.Sort, sort));

    private IEnumerable<(Sort Sort, Func<Variable, Variable> Take)> Parts(Sort sort) => sort switch
    {
        Sort.Pair pair =>
        [
            (pair.First, whole => _code.Bind(pair.First, Form.First, [whole])),
            (pair.Second, whole => _code.Bind(pair.Second, Form.Second, [whole])),
        ],
        Sort.Cell cell => [(cell.Content, whole => _code.Bind(cell.Content, Form.Load, [whole]))],
        Sort.Instance => _members[sort].Select(member => (member.Sort, (Func<Variable, Variable>)(whole =>
            _code.Add(new Let(_code.Fresh(member.Sort), Form.Member, [whole], [], Member: member))))),
        _ => [],
    };

    private Variable Construct(Sort sort) => sort switch
    {
        not Sort.Cell when _fuel > 0 && dice.Chance(Weight(Features.Branches, 10)) => Either(sort),
        Sort.Channel channel => Create(channel.Message),
        Sort.Pair pair => _code.Bind(sort, Form.Pair, [Value(pair.First), Value(pair.Second)]),
        Sort.Function function => Lambda(function),
        Sort.Cell cell => _code.Bind(sort, Form.NewCell, [cell.Content == Sort.Flag ? _code.Constant(0) : Value(cell.Content)]),
        Sort.Bag => _code.Bind(sort, Form.NewBag),
        Sort.Instance => Instantiate(sort),
        _ when sort == Sort.Task => Spawn(sort, Statement),
        _ => _code.Bind(sort, Form.NewLock, number: sort == Sort.Semaphore && dice.Chance(15) ? 2 : 1),
    };

    private Variable Instantiate(Sort sort)
    {
        var type = _classes[sort];
        return _code.Bind(sort, Form.New, [type.Name, .. type.Blocks[0].Parameters.Select(parameter => Value(parameter.Sort))]);
    }

    private Variable Either(Sort sort)
    {
        _fuel--;
        var condition = Condition();
        return _code.Bind(sort, Form.Case, [condition], [_code.Yielding([], () => Value(sort)), _code.Yielding([], () => Construct(sort))]);
    }

    private Variable Create(Sort message)
    {
        var isData = message == Sort.Data;
        var isFed = isData && focus == Side.Receivers;
        var channel = _code.Create(message, dice.Chance(isData ? 4 : 30) && !isFed ? 0 : Chan.Unbounded);
        if (isFed)
        {
            // Without messages, the first receive that waits would hide all the code after it.
            _code.Bind(Sort.Unit, Form.Loop, blocks: [_code.Block(() => _code.Do(Form.Send, channel))], number: 6);
        }

        return channel;
    }

    private Variable Lambda(Sort.Function sort)
    {
        var self = _code.Fresh(sort);
        Variable[] parameters = sort.Parameter == Sort.Unit ? [] : [_code.Fresh(sort.Parameter)];
        var recurs = _fuel-- > 0 && dice.Chance(Weight(Features.Recursion, 50));
        void Recur() => _code.If(_code.Flip(limit: 2), () => dice.Do((3, () => Use(self)), (2, () => Within(() => Use(self)))));
        var body = Allowing(sort.Result == Sort.Unit ? Exits.Return : Exits.None, () => _code.Yielding(parameters, () =>
        {
            var recursFirst = dice.Chance(35);
            Maybe(recurs && recursFirst ? 100 : 0, Recur);
            Array.ForEach(parameters, parameter => Maybe(85, () => Within(() => Use(parameter))));
            Maybe(sort == new Sort.Function(Sort.Unit, Sort.Unit) ? 100 : 35, Statement);
            Maybe(recurs && !recursFirst ? 100 : 0, Recur);
            return sort.Result == Sort.Unit ? null : dice.Chance(40) ? Construct(sort.Result) : Value(sort.Result);
        }));
        return _code.Add(new Let(self, Form.Lambda, [], [body]));
    }

    private void Use(Variable value)
    {
        switch (value.Sort)
        {
            case Sort.Channel when value.Sort == Sort.DataChannel:
                Operate(value);
                break;
            case Sort.Channel:
                dice.Do((4, () => SendOn(value)), (3, () => ReceiveWith(Form.TryReceive, value)), (1, () => ReceiveFrom(value)));
                break;
            case Sort.Function function:
                Variable[] operands = function.Parameter == Sort.Unit ? [value] : [value, Value(function.Parameter)];
                Use(_code.Bind(function.Result, Form.Apply, operands));
                break;
            case Sort.Cell cell when cell.Content != Sort.Flag && dice.Chance(45):
                _code.Do(Form.Store, value, dice.Chance(50) ? Construct(cell.Content) : Value(cell.Content));
                break;
            case Sort.Bag bag:
                Maybe(70, () => _code.Do(Form.Add, value, Value(bag.Item)));
                Maybe(70, () => _code.Do(Form.Each, [value], Consumer(bag.Item)));
                break;
            case Sort.Pair or Sort.Cell or Sort.Instance when Parts(value.Sort).ToList() is [_, ..] parts:
                Use(dice.Recent(parts).Take(value));
                break;
            case var sort when sort == Sort.Task && Has(Features.Joins):
                Wait(value);
                break;
            case var sort when sort == _lockSort:
                _code.Do(Form.Lock, [value], _code.Block(Statement));
                break;
        }
    }

    private void Operate(Variable channel) => dice.Do(
        (focus == Side.Senders ? 20 : 0, () => _code.Do(Form.Send, channel)),
        (focus == Side.Senders ? 4 : 1, () => _code.Do(Form.TrySend, channel)),
        (focus == Side.Receivers ? 14 : 0, () => _code.Bind(Sort.Data, Form.Receive, [channel])),
        (focus == Side.Receivers ? 8 : 2, () => _code.Do(Form.TryReceive, [channel], new Block([], []))));

    private void SendOn(Variable channel)
    {
        var sort = ((Sort.Channel)channel.Sort).Message;
        var message = dice.Chance(50) ? Construct(sort) : Value(sort);
        Maybe(20, () => Use(message));
        _code.Do(dice.Chance(90) ? Form.Send : Form.TrySend, channel, message);
        Maybe(25, () => Use(message));
    }

    private void ReceiveFrom(Variable channel) => Use(_code.Bind(((Sort.Channel)channel.Sort).Message, Form.Receive, [channel]));

    private void ReceiveWith(Form form, Variable channel) => _code.Do(form, [channel], Consumer(((Sort.Channel)channel.Sort).Message));

    private Block Consumer(Sort sort)
    {
        var item = _code.Fresh(sort);
        void Consume() => dice.Do((2, () => Use(item)), (1, () => Within(() => Use(item))));
        return Allowing(_exits & ~Exits.Break, () => _code.Block([item], Consume));
    }

    private void DeclareStatics()
    {
        if (Has(Features.Statics))
        {
            var channel = _code.Create(Sort.Data);
            Maybe(Weight(Features.Cells, 60), () => _code.Bind(new Sort.Cell(Sort.DataChannel), Form.NewCell, [channel]));
            Maybe(Weight(Features.Locks, 70), () => _code.Bind(_lockSort, Form.NewLock, number: 1));
            Maybe(Weight(Features.Guards, 70), () => _code.Bind(new Sort.Cell(Sort.Flag), Form.NewCell, [_code.Constant(0)]));
            Maybe(Weight(Features.Functions, 70), () => Lambda(FunctionSort(depth: 1)));
        }

        Maybe(Weight(Features.Objects, 100), DeclareClass);
        Maybe(Weight(Features.Objects, 25), DeclareClass);
        foreach (var (sort, type) in _classes.Where(type => type.Value.Blocks[0].Parameters.Length == 0))
        {
            Maybe(Weight(Features.Statics, 50), () => _code.Bind(sort, Form.New, [type.Name]));
        }
    }

    private void DeclareClass()
    {
        var name = _code.Fresh(Sort.Class);
        var members = new List<Variable>();
        Variable[] parameters = dice.Chance(50) ? [_code.Fresh(AnySort(depth: 1, firstClass: true))] : [];
        var constructor = Allowing(Exits.None, () => _code.Block(parameters, () =>
        {
            void Field(int percent, Sort sort) => Maybe(percent, () => Maybe(35, Exposing(Construct(sort))));
            Action Exposing(Variable member) => () => members.Add(member);
            Field(parameters.Length == 0 ? 90 : 40, Sort.DataChannel);
            Field(Weight(Features.Locks, 80), _lockSort);
            Field(Weight(Features.Guards, 80), new Sort.Cell(Sort.Flag));
            Field(Weight(Features.Cells, 70), new Sort.Cell(AnySort(depth: 0)));
            Field(25, AnySort(depth: 1));
            Maybe(60, () => members.Add(Lambda(FunctionSort(depth: 0))));
            Field(55, Sort.Task);
            Maybe(30, Statement);
            members.Add(Lambda(FunctionSort(depth: 0)));
        }));
        var sort = new Sort.Instance(name.Id);
        (_classes[sort], _members[sort]) = (new Let(name, Form.Class, [], [constructor]), members);
        _code.Add(_classes[sort]);
    }
}
