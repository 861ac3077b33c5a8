using System.Numerics;

namespace Topology.Runtime.Evidence.Soak;

/// <summary>Ticks off the messages 0, 1, 2 and so on, of which sender s sends, in order, those that leave the remainder s.</summary>
internal sealed class Ledger(int messages, int senders)
{
    private readonly uint[] _arrived = new uint[(messages / 32) + 1];

    public int Missing => messages - _arrived.Sum(BitOperations.PopCount);

    /// <summary>What one receiver calls with each message. It throws at one that is repeated or out of order.</summary>
    public Action<int> OpenAccount()
    {
        var latest = Enumerable.Repeat(-1, senders).ToArray();
        return message =>
        {
            var bit = 1u << (message % 32);
            if ((Interlocked.Or(ref _arrived[message / 32], bit) & bit) != 0)
            {
                throw new InvalidDataException($"Message {message} arrived twice.");
            }

            if (message < latest[message % senders])
            {
                throw new InvalidDataException($"Message {message} arrived after {latest[message % senders]}.");
            }

            latest[message % senders] = message;
        };
    }
}
