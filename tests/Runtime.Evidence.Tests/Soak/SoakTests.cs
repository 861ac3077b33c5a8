using Topology.Runtime.Evidence.Clients;
using Xunit.Abstractions;

namespace Topology.Runtime.Evidence.Soak;

public sealed class SoakTests(ITestOutputHelper output)
{
    // A large buffer brings in what small ones never do: batches, pauses and reused segments.
    private static readonly Shape[] Shapes =
    [
        .. from shape in Shape.All.Concat(Shape.DistinctDropIns)
           select shape is { Capacity: 2, IsOneShot: false } ? shape with { Capacity = 1024 } : shape,
    ];

    [Fact]
    public async Task Under_random_cancellation_every_message_arrives_once_and_in_order()
    {
        // A one-shot message costs a channel, and often an exception, so those shapes get a small share.
        static int Weight(Shape shape) => shape.IsOneShot ? 1 : 12;
        var share = (int)Math.Ceiling((double)Effort.Setting("TOPOLOGY_SOAK_MESSAGES", otherwise: 200_000) / Shapes.Sum(Weight));
        var cancelled = 0;
        foreach (var shape in Shapes)
        {
            var messages = share * Weight(shape);
            output.WriteLine($"{shape}: {messages} messages");
            using var traffic = new Traffic(shape, messages);

            Assert.Equal(0, await traffic.RunAsync());
            cancelled += traffic.Cancelled;
        }

        output.WriteLine($"{share * Shapes.Sum(Weight)} messages arrived; {cancelled} operations were cancelled.");
        Assert.True(cancelled > 0, "Nothing was cancelled: the soak needs more messages.");
    }

    [Fact]
    public void The_ledger_notices_a_lost_a_repeated_and_a_reordered_message()
    {
        var ledger = new Ledger(messages: 6, senders: 2);
        var record = ledger.OpenAccount();
        Array.ForEach([1, 0, 4], record);

        Assert.Equal(3, ledger.Missing);
        Assert.Throws<InvalidDataException>(() => ledger.OpenAccount()(4));
        Assert.Throws<InvalidDataException>(() => record(2));
    }
}
