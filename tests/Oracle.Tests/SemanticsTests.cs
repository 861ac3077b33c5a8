using Topology.Analyzer.Reports;
using Topology.Oracle.Calculus;
using Topology.Oracle.Generation;

namespace Topology.Oracle;

/// <summary>The semantics on programs whose answer is known without it.</summary>
public sealed class SemanticsTests
{
    private readonly Builder _code = new();

    [Fact]
    public void A_send_before_a_spawn_is_ordered_with_the_child() => Senders(Verdict.Single, send =>
    {
        send();
        _code.Spawn(send);
    });

    [Fact]
    public void A_send_after_a_spawn_overlaps_the_child() => Senders(Verdict.Many, send =>
    {
        _code.Spawn(send);
        send();
    });

    [Fact]
    public void Sends_on_exclusive_branches_are_one_shot() =>
        Senders(Verdict.Once, send => _code.Do(Form.Case, [_code.Flip()], _code.Block(send), _code.Block(() => _code.Spawn(send))));

    [Theory]
    [InlineData(nameof(Form.Join), true)]
    [InlineData(nameof(Form.JoinAny), false)]
    [InlineData(nameof(Form.TimeOut), false)]
    public void Only_a_real_join_orders(string wait, bool orders) => Senders(SingleIf(orders), send =>
    {
        _code.Do(Enum.Parse<Form>(wait), _code.Spawn(send), _code.Spawn(() => { }));
        send();
    });

    [Theory]
    [InlineData(nameof(Form.Catch), false)]
    [InlineData(nameof(Form.Finally), true)]
    public void An_exception_skips_a_join_unless_that_is_in_a_finally(string guard, bool orders) => Senders(SingleIf(orders), send =>
    {
        _code.Do(Form.Catch, [], _code.Block(() =>
        {
            var task = _code.Spawn(send);
            var join = _code.Block(() => _code.Do(Form.Join, task));
            var risk = _code.Block(() => _code.If(_code.Flip(), () => _code.Do(Form.Throw)));
            _code.Do(Enum.Parse<Form>(guard), [], risk, join);
        }), _code.Block(() => { }));
        send();
    });

    [Theory]
    [InlineData(1, true, true)]
    [InlineData(2, true, false)]
    [InlineData(1, false, false)]
    public void Only_one_permit_of_one_lock_orders(int permits, bool isShared, bool orders) => Senders(SingleIf(orders), send =>
    {
        Variable NewLock() => _code.Bind(Sort.Semaphore, Form.NewLock, number: permits);
        var shared = NewLock();
        Twice(() => _code.Do(Form.Lock, [isShared ? shared : NewLock()], _code.Block(send)));
    });

    [Fact]
    public void An_atomic_guard_runs_once() => Senders(Verdict.Once, send =>
    {
        var flag = _code.Bind(new Sort.Cell(Sort.Flag), Form.NewCell, [_code.Constant(0)]);
        Twice(() => _code.If(_code.Bind(Sort.Flag, Form.Exchange, [flag]), send));
    });

    [Fact]
    public void The_race_in_a_plain_guard_is_found() => Senders(Verdict.Many, send =>
    {
        var flag = _code.Bind(new Sort.Cell(Sort.Flag), Form.NewCell, [_code.Constant(0)]);
        Twice(() => _code.If(_code.Bind(Sort.Flag, Form.Load, [flag]), () =>
        {
            _code.Do(Form.Store, flag, _code.Constant(1));
            send();
        }));
    });

    [Fact]
    public void A_message_keeps_two_sends_from_being_in_flight_together() => Senders(Verdict.Single, send =>
    {
        var signal = _code.Create(Sort.Data);
        _code.Spawn(() =>
        {
            send();
            _code.Do(Form.Send, signal);
        });
        _code.Do(Form.Receive, signal);
        send();
    });

    [Fact]
    public void Logans_server_is_fan_in_and_each_reply_is_one_shot_to_one()
    {
        var (requests, reply) = (default(Variable)!, default(Variable)!);
        var behaviour = Run(() =>
        {
            requests = _code.Create(Sort.DataChannel, capacity: 0);
            var request = _code.Fresh(Sort.DataChannel);
            _code.Spawn(() => _code.Do(Form.Serve, [requests], _code.Block([request], () => _code.Do(Form.Send, request))));
            Twice(() =>
            {
                reply = _code.Create(Sort.Data, capacity: 0);
                _code.Do(Form.Send, requests, reply);
                _code.Do(Form.Receive, reply);
            });
        });

        Assert.True(behaviour.IsLive);
        Assert.Equal(Shape.FanIn, Shapes.Of(behaviour[requests.Id, Side.Senders].Verdict, behaviour[requests.Id, Side.Receivers].Verdict));
        Assert.Equal(Verdict.Once, behaviour[reply.Id, Side.Senders].Verdict);
        Assert.Equal(Verdict.Single, behaviour[reply.Id, Side.Receivers].Verdict);
    }

    [Fact]
    public void Without_joins_and_locks_the_order_is_Logans_prefix_order()
    {
        var channels = Enumerable.Range(0, 200)
            .SelectMany(seed => Explorer.Runs(new Specimens(Features.Logan)[seed], limit: 8))
            .SelectMany(pool => pool.Channels)
            .ToList();

        Assert.Contains(channels, channel => channel.Sends.Count > 1 && Definitions.OneToOne(channel));
        Assert.Contains(channels, channel => !Definitions.OneToOne(channel));
        Assert.All(channels, channel => Assert.True(Definitions.AllTwo(
            [.. channel.Sends, .. channel.Receives],
            (a, b) => Definitions.OrderedByPrefix(a, b) == Definitions.OrderedByControl(a, b))));
    }

    private void Twice(Action body) => _code.Bind(Sort.Unit, Form.Fork, blocks: [_code.Block(body)], number: 2);

    private Behaviour Run(Action main) => new(new Specimen(new Block([], []), _code.Block(main)), runs: 100);

    private void Senders(Verdict expected, Action<Action> program)
    {
        var site = 0;
        var behaviour = Run(() =>
        {
            var channel = _code.Create(Sort.Data);
            site = channel.Id;
            program(() => _code.Do(Form.Send, channel));
        });
        Assert.Equal(expected, behaviour[site, Side.Senders].Verdict);
    }

    private static Verdict SingleIf(bool isOrdered) => isOrdered ? Verdict.Single : Verdict.Many;
}
