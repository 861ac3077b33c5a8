using System.Threading.Tasks.Sources;
using Microsoft.Coyote.Specifications;
using Topology.Waiting;

namespace Topology.Runtime.Interleaving;

/// <summary>A thread keeps woken tasks for itself only after several work items, which the short clients never reach.</summary>
public sealed class LocalRunQueueTests
{
    private const int WorkItemsBeforeKeeping = 16;

    [Theory]
    [InlineData(false, 100)]
    [InlineData(true, 400)]
    public void A_kept_task_runs_exactly_once_even_if_its_thread_blocks(bool blocks, int schedules) =>
        Faults.None(RaceOwnerAndPlaceholders(blocks, new Explorer(Effort.Times(schedules))));

    [Fact]
    public void A_torn_latch_is_caught()
    {
        using var planted = Interlocked.Tear("Latch");
        Assert.NotNull(RaceOwnerAndPlaceholders(blocks: false, new Explorer(Schedules: 2000) { SwitchesAtFields = true }));
    }

    [Fact]
    public void Tasks_that_a_blocked_thread_has_kept_start_before_work_that_was_queued_later() => Assert.Equal(
        "first second later",
        OnAPoolOfOneThread(log =>
        {
            Wake(() => log.Add("first"));
            Wake(() => log.Add("second"));
            ThreadPool.UnsafeQueueUserWorkItem(new Job(() => log.Add("later")), preferLocal: false);
            Assert.Equal(2, ThreadPool.Held!.Count(item => item is LocalRunQueue));

            // As another thread would, while this one is blocked.
            RunHeldItems();
        }));

    [Fact]
    public void Work_that_was_queued_earlier_starts_before_a_kept_task() => Assert.Equal(
        "earlier woken",
        OnAPoolOfOneThread(log =>
        {
            ThreadPool.UnsafeQueueUserWorkItem(new Job(() => log.Add("earlier")), preferLocal: false);
            Wake(() => log.Add("woken"));
        }));

    [Fact]
    public void More_tasks_than_a_thread_can_keep_start_in_the_order_in_which_they_were_woken() => Assert.Equal(
        string.Join(' ', Enumerable.Range(0, 40)),
        OnAPoolOfOneThread(log => Enumerable.Range(0, 40).ToList().ForEach(i => Wake(() => log.Add($"{i}")))));

    [Theory]
    [InlineData(100, 1, 64)]
    [InlineData(100_000, 1, 1)]
    public void Work_that_arrives_among_turns_waits_for_few_quick_ones_and_one_slow_one(int nanosecondsOfATurn, int fewest, int most)
    {
        const int Arrival = 200;
        var turns = 0;
        var waited = OnAPoolOfOneThread(log =>
        {
            Turn();

            void Turn()
            {
                Stopwatch.Now += nanosecondsOfATurn;
                if (++turns < 2 * Arrival)
                {
                    Wake(Turn);
                }

                if (turns == Arrival)
                {
                    ThreadPool.UnsafeQueueUserWorkItem(new Job(() => log.Add($"{turns - Arrival}")), preferLocal: false);
                }
            }
        });
        Assert.InRange(int.Parse(waited, provider: null), fewest, most);
    }

    [Fact]
    public void One_placeholder_serves_a_whole_series_of_quick_turns() => Assert.Equal(
        "1",
        OnAPoolOfOneThread(log =>
        {
            Turn(left: 200);

            void Turn(int left) => Wake(left > 0 ? () => Turn(left - 1) : () => log.Add($"{ThreadPool.Held!.Count}"));
        }));

    private static string? RaceOwnerAndPlaceholders(bool blocks, Explorer explorer) => explorer.FindFault(() =>
    {
        var last = new Job(() => { });
        var second = new Job(() => Wake(last.Execute));
        var first = new Job(() => { });
        RunWhileKeeping(() =>
        {
            Wake(first.Execute);
            Wake(second.Execute);
            if (blocks)
            {
                last.Done.Wait();
            }
        });
        Task.WaitAll(new[] { first.Done, second.Done, last.Done });
    });

    /// <summary>Runs a continuation, and then the pool's queue in order.</summary>
    /// <returns>What they logged.</returns>
    private static string OnAPoolOfOneThread(Action<List<string>> continuation)
    {
        List<string> log = [];
        ThreadPool.Held = [];
        try
        {
            Faults.None(new Explorer(Schedules: 1).FindFault(() =>
            {
                RunWhileKeeping(() => continuation(log));
                RunHeldItems();
            }));
        }
        finally
        {
            ThreadPool.Held = null;
        }

        return string.Join(' ', log);
    }

    private static void RunHeldItems()
    {
        while (ThreadPool.Held!.TryDequeue(out var item))
        {
            item.Execute();
        }
    }

    private static void RunWhileKeeping(Action work)
    {
        for (var i = 0; i < WorkItemsBeforeKeeping; i++)
        {
            LocalRunQueue.Run(ContinuationOf(() => { }));
        }

        LocalRunQueue.Run(ContinuationOf(work));
    }

    private static void Wake(Action work) => ContinuationOf(work).Queue();

    private static Continuation ContinuationOf(Action work)
    {
        var continuation = new Continuation();
        continuation.Set(_ => work(), state: null, ValueTaskSourceOnCompletedFlags.None);
        return continuation;
    }

    private sealed class Job(Action work) : IThreadPoolWorkItem
    {
        private readonly TaskCompletionSource _done = new();
        private int _runs;

        public Task Done => _done.Task;

        public void Execute()
        {
            Specification.Assert(Interlocked.Increment(ref _runs) == 1, "A continuation ran twice.");
            work();
            _done.SetResult();
        }
    }
}
