using System.Threading.Tasks.Dataflow;
using Disruptor;
using Disruptor.Dsl;
using Nito.AsyncEx;

namespace Topology.Runtime.Benchmarks;

/// <summary>Other libraries' queues, on the streams that they can express. None has a rendezvous.</summary>
internal static class Peers
{
    public static IEnumerable<Contestant> For(Shape shape)
    {
        if (shape.Capacity > 1)
        {
            yield return new("Dataflow", count => DataflowAsync(shape, count));
            yield return new("Nito.AsyncEx", count => NitoAsync(shape, count));
        }

        // Its parties spin, so with fewer cores than parties it measures the operating system's scheduler.
        if (shape is { Receivers: 1, Capacity: > 1 and < Chan.Unbounded } && shape.Senders < Environment.ProcessorCount)
        {
            yield return new("Disruptor", count => DisruptorAsync(shape, count)) { FewestMessages = 1 << 19 };
        }
    }

    private static Task DataflowAsync(Shape shape, int count)
    {
        var capacity = shape.Capacity == Chan.Unbounded ? DataflowBlockOptions.Unbounded : shape.Capacity;
        var block = new BufferBlock<int>(new DataflowBlockOptions { BoundedCapacity = capacity });
        return StreamAsync(shape, count, number => block.SendAsync(number), () => block.ReceiveAsync());
    }

    private static Task NitoAsync(Shape shape, int count)
    {
        var queue = new AsyncProducerConsumerQueue<int>(shape.Capacity);
        return StreamAsync(shape, count, number => queue.EnqueueAsync(number), () => queue.DequeueAsync());
    }

    private static Task StreamAsync(Shape shape, int count, Func<int, Task> send, Func<Task<int>> receive) => shape.RunAsync(
        count,
        async (from, to) =>
        {
            for (var i = from; i < to; i++)
            {
                await send(i);
            }
        },
        async share =>
        {
            long sum = 0;
            for (var i = 0; i < share; i++)
            {
                sum += await receive();
            }

            return sum;
        });

    /// <summary>The ceiling for rings: a thread of its own that never sleeps, and no awaiting, cancellation or completion.</summary>
    private static async Task DisruptorAsync(Shape shape, int count)
    {
        var producers = shape.Senders == 1 ? ProducerType.Single : ProducerType.Multi;
        var disruptor = new ValueDisruptor<int>(() => 0, shape.Capacity, TaskScheduler.Default, producers, new YieldingWaitStrategy());
        var adder = new Adder(count);
        disruptor.HandleEventsWith(adder);
        var ring = disruptor.Start();
        await shape.RunAsync(
            count,
            (from, to) =>
            {
                for (var i = from; i < to; i++)
                {
                    var sequence = ring.Next();
                    ring[sequence] = i;
                    ring.Publish(sequence);
                }

                return Task.CompletedTask;
            },
            _ => adder.Total.Task);
        disruptor.Shutdown();
    }

    private sealed class Adder(int count) : IValueEventHandler<int>
    {
        private long _sum;

        public TaskCompletionSource<long> Total { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void OnEvent(ref int data, long sequence, bool endOfBatch)
        {
            _sum += data;
            if (sequence == count - 1)
            {
                Total.SetResult(_sum);
            }
        }
    }
}
