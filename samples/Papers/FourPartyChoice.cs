using Topology;

namespace Papers;

/// <summary>Chaudhuri's example of symmetric choice: <c>select(x!, y!) | select(y?, z?) | select(z!) | select(x?)</c>.</summary>
/// <remarks>Either the first two meet on y and the others find no partner, or all four are served, on x and z.</remarks>
public static class FourPartyChoice
{
    public const char Unserved = '-';

    /// <returns>The channel on which each party communicated: "yy--" or "xzzx".</returns>
    public static async Task<string> RunAsync()
    {
        var (x, y, z) = (Chan.Create<char>(), Chan.Create<char>(), Chan.Create<char>());
        ChanEvent<char>[] choices =
        [
            ChanEvent.Choose(x.SendEvent('x'), y.SendEvent('y')),
            ChanEvent.Choose(y.ReceiveEvent(), z.ReceiveEvent()),
            z.SendEvent('z'),
            x.ReceiveEvent(),
        ];

        // The order of arrival decides, so it is left to chance.
        using var hopeless = new CancellationTokenSource();
        var parties = new Task<char>[choices.Length];
        foreach (var (i, choice) in choices.Index().Shuffle())
        {
            parties[i] = AttendAsync(choice, hopeless.Token);
        }

        if (await parties[0] == 'y')
        {
            await hopeless.CancelAsync();
        }

        return new string(await Task.WhenAll(parties));
    }

    private static async Task<char> AttendAsync(ChanEvent<char> choice, CancellationToken hopeless)
    {
        try
        {
            return await choice.SyncAsync(hopeless);
        }
        catch (OperationCanceledException)
        {
            return Unserved;
        }
    }
}
