namespace Topology.Runtime.Benchmarks;

/// <summary>How many tasks are on each side of a channel, and how much it buffers.</summary>
internal sealed record Shape(int Senders, int Receivers, int Capacity)
{
    /// <summary>The built-in channel, told everything that is true of this shape.</summary>
    public Channel<T> BuiltIn<T>() => Capacity == Chan.Unbounded
        ? Channel.CreateUnbounded<T>(new UnboundedChannelOptions { SingleWriter = Senders == 1, SingleReader = Receivers == 1 })
        : Channel.CreateBounded<T>(new BoundedChannelOptions(Capacity) { SingleWriter = Senders == 1, SingleReader = Receivers == 1 });

    /// <summary>The drop-in of the kind that fits this shape.</summary>
    public Channel<T> DropIn<T>() => DropIn<T>((Senders, Receivers) switch
    {
        (1, 1) => Chan.OneToOne,
        (_, 1) => Chan.FanIn,
        (1, _) => Chan.FanOut,
        _ => Chan.ManyToMany,
    });

    public Channel<T> DropIn<T>(ChannelFactory kind) =>
        Capacity == Chan.Unbounded ? kind.CreateUnbounded<T>() : kind.CreateBounded<T>(Capacity);

    public Channel<T> General<T>() => Chan.Create<T>(Capacity).AsChannel();

    /// <summary>Shares the numbers below <paramref name="count"/> among the senders, and checks the sum that is received.</summary>
    /// <param name="count">How many messages pass.</param>
    /// <param name="send">Sends the numbers from the first argument up to the second.</param>
    /// <param name="receive">Receives that many numbers, and returns their sum.</param>
    public async Task RunAsync(int count, Func<int, int, Task> send, Func<int, Task<long>> receive)
    {
        var share = count / Senders;
        var sums = Task.WhenAll(Enumerable.Range(0, Receivers).Select(_ => Task.Run(() => receive(count / Receivers))));
        await Task.WhenAll(Enumerable.Range(0, Senders).Select(sender => Task.Run(() => send(sender * share, (sender + 1) * share))));
        Arrival.Check(count, (await sums).Sum());
    }

    public override string ToString() => $"{Senders}:{Receivers} " + Capacity switch
    {
        0 => "rendezvous",
        Chan.Unbounded => "unbounded",
        _ => $"cap={Capacity}",
    };
}

internal static class Arrival
{
    /// <summary>Throws unless the numbers received add up to the numbers below <paramref name="count"/>.</summary>
    public static void Check(int count, long sum)
    {
        if (sum != (long)count * (count - 1) / 2)
        {
            throw new InvalidOperationException($"Messages were lost or repeated: {count} of them added up to {sum}.");
        }
    }
}
