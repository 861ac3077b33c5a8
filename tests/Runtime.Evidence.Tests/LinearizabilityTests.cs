using Topology.Runtime.Evidence.Clients;

namespace Topology.Runtime.Evidence;

/// <summary>The built library, on the real thread pool, against the model.</summary>
public sealed class LinearizabilityTests
{
    private const int RunsOfAClient = 20;

    public static TheoryData<Kind, int> Shapes => Shape.Where(_ => true);

    public static TheoryData<Kind, int> DropIns => Shape.RowsOf(Shape.DistinctDropIns);

    [Theory]
    [MemberData(nameof(Shapes))]
    public Task Every_history_is_linearizable(Kind kind, int capacity) => CheckGeneratedClientsAsync(new Shape(kind, capacity));

    [Theory]
    [MemberData(nameof(DropIns))]
    public Task Every_history_of_a_drop_in_is_linearizable_however_it_is_used(Kind kind, int capacity) =>
        CheckGeneratedClientsAsync(Shape.DropIn(kind, capacity));

    [Fact]
    public async Task A_channel_with_one_place_too_many_is_caught() =>
        Assert.NotNull(await FindFaultAsync(Client.Parse("TrySend TrySend"), () => Chan.Create<string>(2), capacity: 1));

    [Theory]
    [InlineData("in order", "a> a+ b> b+ c> ca d> db", true)]
    [InlineData("overlapping", "c> a> ca d> a+ b> db b+", true)]
    [InlineData("reordered", "a> a+ b> b+ c> cb d> da", false)]
    [InlineData("doubled", "a> a+ b> b+ c> ca d> da", false)]
    [InlineData("lost", "a> a+ b> b+ c> cb d> d~", false)]
    [InlineData("received before it was sent", "c> ca a> a+ b> b+ d> db", false)]
    [InlineData("never woken", "c> c~ a> a+ b> b+", false)]
    public void The_judge_accepts_only_what_a_queue_could_do(string story, string history, bool accepted)
    {
        var client = Client.Parse("Send Send | Receive Receive");
        var fault = new Judge(capacity: 2, client)
            .FindFault([.. history.Split(' ').Select(seen => new Observation(client.Operations[seen[0] - 'a'], seen[1]))]);

        Assert.True(accepted == fault is null, $"{story}: {fault}");
    }

    private static async Task CheckGeneratedClientsAsync(Shape shape)
    {
        var capacity = shape.Capacity;

        // Real threads cannot be seen to wait for good, so only clients that must finish are run.
        var clients =
            from client in Generate.Clients(shape, crowd: 2, length: 3, headStarts: true).Seeded(shape)
            where client.Operations.Length <= 7 && !new Judge(capacity, client).Endings().Any(ending => ending.Contains(Status.Waiting))
            select client;
        foreach (var client in clients.Take(Effort.Times(20)))
        {
            Faults.None(await FindFaultAsync(client, shape.Create<string>, capacity));
        }
    }

    private static async Task<string?> FindFaultAsync(Client client, Func<Chan<string>> create, int capacity)
    {
        var judge = new Judge(capacity, client);
        for (var i = 0; i < RunsOfAClient; i++)
        {
            using var run = new Run(client, create());
            await Task.WhenAll(run.Start(WaitBrieflyForCompany())).WaitAsync(Threads.Deadline)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if ((run.Crash?.ToString() ?? judge.FindFault(run.History)) is { } fault)
            {
                return $"{client}\n{fault}";
            }
        }

        return null;
    }

    /// <summary>A party takes less time than waking a thread does, so without this two would hardly ever overlap.</summary>
    private static Action WaitBrieflyForCompany()
    {
        var arrived = 0;
        return () =>
        {
            Interlocked.Increment(ref arrived);
            for (var spins = 0; spins < 2000 && Volatile.Read(ref arrived) % 2 == 1; spins++)
            {
                Thread.SpinWait(1);
            }
        };
    }
}
