using System.Threading.Tasks.Sources;
using Microsoft.Coyote.Specifications;
using Topology.Waiting;

namespace Topology.Runtime.Interleaving;

/// <summary>A thread keeps continuations for itself only after many wake-ups, which the short clients never reach.</summary>
public sealed class RelayTests
{
    private const int MostWakeUps = 10_000;

    [Theory]
    [InlineData(false, 100)]
    [InlineData(true, 800)]
    public void A_kept_continuation_runs_exactly_once_even_if_its_keeper_blocks(bool keeperBlocks, int schedules) =>
        Faults.None(new Explorer(Effort.Times(schedules)).FindFault(() =>
        {
            var last = new Job(() => { });
            var second = new Job(last.Queue);
            var first = new Job(() => { });
            var keeper = new Job(() =>
            {
                StartKeeping();
                first.Queue();
                second.Queue();
                if (keeperBlocks)
                {
                    last.Done.Wait();
                }
            });

            keeper.Queue();
            Task.WaitAll(new[] { keeper.Done, first.Done, second.Done, last.Done });
        }));

    /// <summary>Wakes jobs that do nothing until the relay keeps one, which it shows by sending for a lookout.</summary>
    private static void StartKeeping()
    {
        ThreadPool.DropsUntil = item => item is Relay;
        for (var woken = 0; ThreadPool.DropsUntil is not null && woken < MostWakeUps; woken++)
        {
            new Job(() => { }).Queue();
        }

        (var keeps, ThreadPool.DropsUntil) = (ThreadPool.DropsUntil is null, null);
        Specification.Assert(keeps, "The relay never kept a continuation.");
    }

    private sealed class Job(Action work)
    {
        private readonly TaskCompletionSource _done = new();
        private int _runs;

        public Task Done => _done.Task;

        public void Queue()
        {
            var continuation = new Continuation();
            continuation.Set(_ => Run(), state: null, ValueTaskSourceOnCompletedFlags.None);
            continuation.Queue();
        }

        private void Run()
        {
            Specification.Assert(Interlocked.Increment(ref _runs) == 1, "A continuation ran twice.");
            work();
            _done.SetResult();
        }
    }
}
