using Topology.Core;

namespace Topology.Runtime.Interleaving;

/// <summary>A client on a shape of channel, with each explored run held to the model.</summary>
internal sealed record Trial(Shape Shape, Client Client)
{
    /// <summary>Whether the channel notices every broken promise, as under <c>Topology.CheckPromises</c>.</summary>
    public bool IsChecked { get; init; }

    /// <summary>How many messages have passed through a buffer beforehand, which decides where its segments end.</summary>
    public int Wear { get; init; }

    /// <summary>Whether a further thread trims the buffer during the run, as a garbage collection may.</summary>
    public bool IsTrimmed { get; init; }

    /// <param name="explorer">Chooses the schedules.</param>
    /// <param name="goOnAfter">Is told how each run ended, and can stop the search.</param>
    /// <returns>The first fault, with all that is needed to repeat it, or null.</returns>
    public string? FindFault(Explorer explorer, Func<string, bool>? goOnAfter = null)
    {
        var judge = new Judge(Shape.Capacity, Client);
        Run? run = null;
        string? fault = null;
        var stopped = explorer.FindFault(
            scenario: () =>
            {
                var channel = CreateChannel();
                run = new Run(Client, channel);
                Task[] trimming = IsTrimmed ? [Task.Run(() => ((ITrimmable)channel).TryTrim(trimmer: null!))] : [];
                Task.WaitAll((Task[])[.. run.Start(), .. trimming]);
            },
            goOn: () =>
            {
                fault = run!.Crash?.ToString() ?? judge.FindFault(run.History);
                return fault is null && goOnAfter?.Invoke(judge.EndingOf(run.History)) != false;
            });
        return (stopped ?? fault) is { } found ? $"{this}\n{explorer}\n{found}" : null;
    }

    private Chan<string> CreateChannel()
    {
        var channel = Shape.Create<string>();
        for (var i = 0; i < Wear && Shape is { IsOneShot: false, Capacity: > 0 }; i++)
        {
            Assert.True(channel.TrySend("worn") && channel.TryReceive(out _));
        }

        return IsChecked ? new CheckedChan<string>(channel) : channel;
    }
}
