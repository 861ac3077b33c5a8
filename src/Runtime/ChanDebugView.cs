using System.Diagnostics;
using Topology.Adapter;

namespace Topology;

/// <summary>What a debugger shows of a channel or of one of its ends.</summary>
/// <remarks>It takes no lock, which a stopped thread may hold, and changes nothing.</remarks>
internal sealed class ChanDebugView<T>(Chan<T> channel)
{
    public ChanDebugView(ChannelAdapter<T> adapter)
        : this((ReaderAdapter<T>)adapter.Reader)
    {
    }

    public ChanDebugView(ReaderAdapter<T> reader)
        : this(reader.Channel)
    {
    }

    public ChanDebugView(WriterAdapter<T> writer)
        : this(writer.Channel)
    {
    }

    [DebuggerBrowsable(DebuggerBrowsableState.RootHidden)]
    public T[] Messages => channel.Inspect().Messages;
}
