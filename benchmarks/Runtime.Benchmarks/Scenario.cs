namespace Topology.Runtime.Benchmarks;

/// <summary>One implementation doing one workload.</summary>
/// <param name="Name">The implementation.</param>
/// <param name="RunAsync">Passes that many messages, and throws unless all of them arrived.</param>
internal sealed record Contestant(string Name, Func<int, Task> RunAsync)
{
    /// <summary>The shortest run in which starting and stopping weigh little, if that is longer than a turn of the quick mode.</summary>
    public int FewestMessages { get; init; } = Scenario.Granule;
}

/// <summary>A workload and those who run it. The first is the built-in channel, to which the others are compared.</summary>
internal sealed record Scenario(string Name, IReadOnlyList<Contestant> Contestants)
{
    /// <summary>Every number of tasks on a side divides this, and this divides every number of messages.</summary>
    public const int Granule = 64;

    private static readonly int[] Capacities = [1024, Chan.Unbounded, 0];
    private static readonly (int Senders, int Receivers)[] Sides = [(1, 1), (4, 1), (1, 4), (4, 4)];

    public static IReadOnlyList<Shape> Shapes { get; } =
        [.. from sides in Sides from capacity in Capacities select new Shape(sides.Senders, sides.Receivers, capacity)];

    public static IReadOnlyList<Scenario> All { get; } =
    [
        .. from shape in Shapes select Stream("stream", shape).Beside(Peers.For(shape)),
        .. from shape in Shapes where shape.Receivers == 1 select Stream("token", shape, cancellable: true),
        .. from shape in Shapes where shape.Receivers == 1 select Channels<object>("objects", shape, Workloads.ObjectsAsync),
        Stream("narrow", new Shape(1, 1, 1)),
        Stream("narrow", new Shape(4, 1, 1)),
        Stream("crowd", new Shape(64, 1, 1024)),
        Stream("crowd", new Shape(64, 1, 0)),
        Stream("crowd", new Shape(1, 64, 1024)),
        Channels<int>("read-all", new Shape(1, 1, 1024), Workloads.ReadAllAsync),
        Channels<int>("read-all", new Shape(4, 1, Chan.Unbounded), Workloads.ReadAllAsync),
        .. from capacity in Capacities select Channels<int>("ping-pong", new Shape(1, 1, capacity), Workloads.PingPongAsync),
        Channels<int>("trickle", new Shape(1, 1, 1024), Workloads.TrickleAsync),
        Choices.Between(1024),
        Choices.Between(0),
        new("server call", ServerCalls.Contestants),
    ];

    private static Scenario Stream(string name, Shape shape, bool cancellable = false) =>
        Channels<int>(name, shape, (create, _, count) => Workloads.StreamAsync(create(), shape, count, cancellable));

    private static Scenario Channels<T>(string name, Shape shape, Func<Func<Channel<T>>, Shape, int, Task> workload)
    {
        List<Contestant> contestants = [new("built-in", count => workload(shape.BuiltIn<T>, shape, count))];
        if (shape.HasSingleSide)
        {
            contestants.Add(new("specialised", count => workload(shape.Specialised<T>, shape, count)));
        }

        contestants.Add(new("general", count => workload(shape.General<T>, shape, count)));
        return new($"{name} {shape}", contestants);
    }

    private Scenario Beside(IEnumerable<Contestant> peers) => this with { Contestants = [.. Contestants, .. peers] };
}
