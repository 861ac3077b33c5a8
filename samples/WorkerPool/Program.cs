// One dealer, four workers and one collector: the jobs fan out and the results fan in.
using Topology;

const int Limit = 10_000;

var jobs = Chan.CreateFanOut<int>(capacity: 64);
var primes = Chan.CreateFanIn<int>(capacity: 64);

var dealer = DealAsync();
var pool = RunPoolAsync();

var count = 0;
await foreach (var prime in primes.ReceiveAllAsync())
{
    count++;
}

await Task.WhenAll(dealer, pool);
Console.WriteLine($"{count} primes below {Limit}");

async Task DealAsync()
{
    try
    {
        for (var number = 2; number < Limit; number++)
        {
            await jobs.SendAsync(number);
        }
    }
    finally
    {
        jobs.Complete();
    }
}

// No worker may complete the results, since the others may still be sending.
async Task RunPoolAsync()
{
    try
    {
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(WorkAsync)));
    }
    finally
    {
        primes.Complete();
    }
}

async Task WorkAsync()
{
    await foreach (var number in jobs.ReceiveAllAsync())
    {
        if (Enumerable.Range(2, (int)Math.Sqrt(number) - 1).All(divisor => number % divisor != 0))
        {
            await primes.SendAsync(number);
        }
    }
}
