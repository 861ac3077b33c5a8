using System.Runtime.InteropServices;

namespace Topology.Core;

/// <summary>A buffer that can give back the memory that a backlog made it take.</summary>
internal interface ITrimmable
{
    /// <summary>Releases what it can. Once nothing is left to release, it keeps <paramref name="trimmer"/> for the next backlog.</summary>
    /// <returns>False if it must be asked again.</returns>
    bool TryTrim(BufferTrimmer trimmer);
}

/// <summary>Trims a buffer after a garbage collection, so that an idle channel shrinks without a timer or any traffic.</summary>
/// <remarks>
/// While it is armed nothing refers to it, so the collector runs its finalizer. It is reused, and soon reaches the oldest generation.
/// From then on only full collections trim, and a busy channel does not have to grow again after every small one.
/// </remarks>
internal sealed class BufferTrimmer
{
    // Weak, so that a channel that is dropped with messages in it is still collected.
    private GCHandle _buffer;

    private BufferTrimmer()
    {
    }

    ~BufferTrimmer()
    {
        // A copy, since the buffer may arm this again as soon as it has it back.
        var handle = _buffer;
        if (handle.IsAllocated && handle.Target is ITrimmable buffer && !buffer.TryTrim(this))
        {
            GC.ReRegisterForFinalize(this);
        }
        else if (handle.IsAllocated)
        {
            handle.Free();
        }
    }

    /// <param name="buffer">The buffer to trim.</param>
    /// <param name="used">The trimmer that it was given back, to which it must drop its reference, or null.</param>
    public static void Arm(ITrimmable buffer, BufferTrimmer? used)
    {
        var trimmer = used ?? new BufferTrimmer();
        trimmer._buffer = GCHandle.Alloc(buffer, GCHandleType.Weak);
        if (used is not null)
        {
            GC.ReRegisterForFinalize(used);
        }
    }
}
