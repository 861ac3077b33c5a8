namespace Topology.Runtime.Tests;

/// <summary>Each test of the contract, on a drop-in of a kind that the test's use does not fit.</summary>
public sealed class WidenedContractTests : ContractTests
{
    protected override Chan<T> Create<T>(Kind kind, int capacity) => DropInTests.WrongFor(kind, capacity).Create<T>();
}

public sealed class WidenedChoiceTests : ChoiceTests
{
    protected override Chan<T> Create<T>(Kind kind, int capacity) => DropInTests.WrongFor(kind, capacity).Create<T>();
}

/// <summary>What the factories make of their arguments. <see cref="DifferentialTests"/> compares the operations.</summary>
public sealed class DropInTests
{
    public static TheoryData<Kind> Kinds => [.. Shape.DropIns.Select(shape => shape.Kind).Distinct()];

    public static TheoryData<Kind, int> DropIns => Shape.RowsOf(Shape.DropIns);

    [Fact]
    public void There_is_a_drop_in_for_every_bounded_and_unbounded_factory()
    {
        Assert.Equal(Signatures(typeof(Channel)), Signatures(typeof(ChannelFactory)));

        static IEnumerable<string> Signatures(Type type) =>
            from method in type.GetMethods()
            where method.Name is nameof(Channel.CreateBounded) or nameof(Channel.CreateUnbounded)
            orderby method.ToString()
            select $"{method} {string.Join(' ', method.GetParameters().Select(parameter => parameter.Name))}";
    }

    [Theory, MemberData(nameof(Kinds))]
    public void Bad_arguments_are_rejected_in_the_built_in_words(Kind kind)
    {
        var factory = Shape.FactoryOf(kind);
        AssertSameError(() => Channel.CreateBounded<int>(-1), () => factory.CreateBounded<int>(-1));
        AssertSameError(() => Channel.CreateBounded<int>(null!), () => factory.CreateBounded<int>(null!));
        AssertSameError(() => Channel.CreateBounded<int>(null!, _ => { }), () => factory.CreateBounded<int>(null!, _ => { }));
        AssertSameError(() => Channel.CreateUnbounded<int>(null!), () => factory.CreateUnbounded<int>(null!));

        static void AssertSameError(Func<object> builtIn, Func<object> ours)
        {
            var expected = Assert.ThrowsAny<ArgumentException>(builtIn);
            Assert.Equal(expected.Message, Assert.Throws(expected.GetType(), ours).Message);
        }
    }

    [Theory]
    [InlineData(BoundedChannelFullMode.DropOldest, 1, 3)]
    [InlineData(BoundedChannelFullMode.DropNewest, 2, 1)]
    [InlineData(BoundedChannelFullMode.DropWrite, 3, 1)]
    public void A_dropping_mode_drops_and_reports(BoundedChannelFullMode mode, int dropped, int kept)
    {
        List<int> reported = [];
        var channel = Chan.FanIn.CreateBounded<int>(new BoundedChannelOptions(2) { FullMode = mode }, reported.Add);
        Assert.All([1, 2, 3], message => Assert.True(channel.Writer.TryWrite(message)));
        Assert.Equal([dropped], reported);
        Assert.Contains(kept, new[] { channel.Reader.ReadAsync().Now(), channel.Reader.ReadAsync().Now() });
    }

    [Fact]
    public void Synchronous_continuations_run_inside_the_write() => Assert.All(
        [
            Chan.FanIn.CreateUnbounded<int>(new() { AllowSynchronousContinuations = true }),
            Chan.FanIn.CreateBounded<int>(new BoundedChannelOptions(1) { AllowSynchronousContinuations = true }),
        ],
        channel =>
        {
            var resumedOn = 0;
            OnCompleted(channel.Reader.ReadAsync(), () => resumedOn = Environment.CurrentManagedThreadId);
            channel.Writer.TryWrite(1);
            Assert.Equal(Environment.CurrentManagedThreadId, resumedOn);
        });

    [Theory, MemberData(nameof(Kinds))]
    public void Options_are_read_once_and_the_single_flags_are_ignored(Kind kind)
    {
        var options = new BoundedChannelOptions(3) { SingleReader = true, SingleWriter = true };
        var channel = Shape.FactoryOf(kind).CreateBounded<int>(options, _ => Assert.Fail("Nothing is dropped while writes wait."));
        (options.Capacity, options.FullMode) = (1, BoundedChannelFullMode.DropWrite);
        var unbounded = Shape.FactoryOf(kind).CreateUnbounded<int>(new() { SingleReader = true });

        Assert.Equal([true, true, true, false], Enumerable.Range(0, 4).Select(channel.Writer.TryWrite));
        Assert.All([channel, unbounded], ours => Assert.Equal(typeof(Chan).Assembly, ours.GetType().Assembly));
        Assert.True(unbounded.Reader is { CanCount: true, CanPeek: true, Count: 0 });
    }

    [Theory, MemberData(nameof(DropIns))]
    public async Task Waits_that_were_abandoned_harm_nothing_and_all_end(Kind kind, int capacity)
    {
        var channel = Shape.DropIn(kind, capacity).CreateChannel<int>();
        List<Task<bool>> waits = [];
        for (var i = 0; i < 3; i++)
        {
            waits.Add(channel.Reader.WaitToReadAsync().Pending());
            Assert.False(channel.Reader.TryRead(out _));
        }

        var written = channel.Writer.WriteAsync(7).AsTask();
        Assert.DoesNotContain(false, await Task.WhenAll(waits));
        Assert.Equal(7, channel.Reader.ReadAsync().Now());
        await written.Soon();
    }

    [Fact]
    public void The_switch_makes_a_drop_in_throw()
    {
        var channel = FreshRuntime.With(checksPromises: true, chan =>
        {
            var factory = chan.GetProperty(nameof(Chan.OneShot))!.GetValue(null)!;
            return (Channel<int>)factory.GetType().GetMethod(nameof(ChannelFactory.CreateUnbounded), [])!
                .MakeGenericMethod(typeof(int)).Invoke(factory, [])!;
        });
        Assert.True(channel.Writer.TryWrite(1));
        Assert.Throws<InvalidOperationException>(() => channel.Writer.TryWrite(2));
    }

    internal static Shape WrongFor(Kind use, int capacity) => use switch
    {
        Kind.FanIn => Shape.DropIn(Kind.FanOut, capacity),
        Kind.FanOut or Kind.OneShot => Shape.DropIn(Kind.FanIn, capacity),
        Kind.ManyToMany => Shape.DropIn(Kind.OneToOne, capacity),
        _ => Shape.DropIn(Kind.OneShot, capacity),
    };

    private static void OnCompleted(ValueTask<int> operation, Action continuation) =>
        operation.ConfigureAwait(false).GetAwaiter().UnsafeOnCompleted(continuation);
}
