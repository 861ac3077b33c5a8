// Channels and their ends come back through out parameters, and through the stages of a pipeline.
using System.Threading.Channels;

await BothEnds.UseAsync();
await BothEndsShared.UseAsync();
await IntoAnOlderVariable.UseAsync();
await ThroughADelegate.UseAsync();
await ResultBesideAnOut.UseAsync();
await Generic.UseAsync();
await LookedUp.UseAsync();
await LookedUpByTwo.UseAsync();
await Pipeline.UseAsync();
await PipelineInALoop.UseAsync();
await ParallelLoopJoinedLater.UseAsync();
await ParallelLoopStillRuns.UseAsync();
await ParallelLoopOverChannels.UseAsync();
await PipelineThatForks.UseAsync();

sealed class BothEnds
{
    static bool Make(out ChannelReader<int> reader, out ChannelWriter<int> writer)
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=once receivers=single
        (reader, writer) = (c.Reader, c.Writer);
        return true;
    }

    public static async Task UseAsync()
    {
        Make(out var reader, out var writer);
        _ = Task.Run(() => writer.TryWrite(1));
        await reader.ReadAsync();
    }
}

sealed class BothEndsShared
{
    static bool Make(out ChannelReader<int> reader, out ChannelWriter<int> writer)
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        (reader, writer) = (c.Reader, c.Writer);
        return true;
    }

    public static async Task UseAsync()
    {
        if (!Make(out _, out var writer)) return;
        _ = Task.Run(() => writer.TryWrite(1));
        writer.TryWrite(2);
    }
}

sealed class IntoAnOlderVariable
{
    static void Open(out ChannelWriter<int> writer)
    {
        writer = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none|once|single|unknown
        throw new IOException();
    }

    public static async Task UseAsync()
    {
        ChannelWriter<int>? writer = null;
        try { Open(out writer); } catch (IOException) { Parallel.For(0, 2, i => writer!.TryWrite(i)); }
    }
}

sealed class ThroughADelegate
{
    delegate void Opener(out ChannelWriter<int> writer);
    static void Connect(out ChannelWriter<int> writer) => writer = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none|once|single|unknown

    public static async Task UseAsync()
    {
        Opener open = Connect;
        open(out var writer);
        Parallel.For(0, 2, i => writer.TryWrite(i));
    }
}

sealed class ResultBesideAnOut
{
    static T Pass<T>(T value, out object note) { note = new(); return value; }

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var same = Pass(c, out var note);
        _ = Task.Run(() => same.Writer.TryWrite(1));
        c.Writer.TryWrite(2);
    }
}

sealed class Generic
{
    static T Give<T, U>(T first, U second, out U copy) { copy = second; return first; }

    public static async Task UseAsync()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=many receivers=none
        var same = Give(c, 1, out var number);
        Give(0, c, out var again);
        _ = Task.Run(() => same.Writer.TryWrite(1));
        again.Writer.TryWrite(2);
    }
}

sealed class LookedUp
{
    private readonly Dictionary<int, Channel<int>> _all = new() { [0] = Channel.CreateBounded<int>(8) }; // expect: senders=once|single receivers=none
    bool TryFind(int key, out Channel<int>? found) => _all.TryGetValue(key, out found);

    public static async Task UseAsync()
    {
        var it = new LookedUp();
        if (it.TryFind(0, out var c)) c!.Writer.TryWrite(1);
    }
}

sealed class LookedUpByTwo
{
    private readonly Dictionary<int, Channel<int>> _all = new() { [0] = Channel.CreateBounded<int>(8) }; // expect: senders=many|unknown receivers=none
    bool TryFind(int key, out Channel<int>? found) => _all.TryGetValue(key, out found);

    public static async Task UseAsync()
    {
        var it = new LookedUpByTwo();
        Parallel.For(0, 2, i => { if (it.TryFind(0, out var c)) c!.Writer.TryWrite(1); });
    }
}

sealed class Pipeline
{
    static ChannelReader<int> Source()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
        _ = Task.Run(async () => { for (var i = 0; i < 9; i++) await c.Writer.WriteAsync(i); });
        return c.Reader;
    }

    static ChannelReader<T> Stage<T>(ChannelReader<T> input)
    {
        var output = Channel.CreateBounded<T>(1); // expect: senders=single receivers=single
        _ = Task.Run(async () => { await foreach (var item in input.ReadAllAsync()) await output.Writer.WriteAsync(item); });
        return output;
    }

    public static async Task UseAsync()
    {
        await foreach (var item in Stage(Stage(Source())).ReadAllAsync()) Console.WriteLine(item);
    }
}

sealed class PipelineInALoop
{
    static ChannelReader<int> Source()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=single
        _ = Task.Run(async () => { for (var i = 0; i < 9; i++) await c.Writer.WriteAsync(i); });
        return c.Reader;
    }

    static ChannelReader<T> Stage<T>(ChannelReader<T> input)
    {
        var output = Channel.CreateBounded<T>(1); // expect: senders=single receivers=single
        _ = Task.Run(async () => { await foreach (var item in input.ReadAllAsync()) await output.Writer.WriteAsync(item); });
        return output;
    }

    public static async Task UseAsync()
    {
        var reader = Source();
        for (var i = 0; i < 3; i++) reader = Stage(reader);
        await reader.ReadAsync();
    }
}

sealed class ParallelLoopJoinedLater
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=single


    public static async Task UseAsync()
    {
        var it = new ParallelLoopJoinedLater();
        var loop = Parallel.ForEachAsync(it._c.Reader.ReadAllAsync(), (_, _) => default);
        await loop;
        it._c.Reader.TryRead(out _);
    }
}

sealed class ParallelLoopStillRuns
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=none receivers=many


    public static async Task UseAsync()
    {
        var it = new ParallelLoopStillRuns();
        var loop = Parallel.ForEachAsync(it._c.Reader.ReadAllAsync(), (_, _) => default);
        it._c.Reader.TryRead(out _);
        await loop;
    }
}

sealed class ParallelLoopOverChannels
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none|once|single|unknown
    static Task Loop(Channel<int>[] all) => Parallel.ForEachAsync(all, (c, _) => c.Writer.WriteAsync(1));

    public static async Task UseAsync()
    {
        var it = new ParallelLoopOverChannels();
        await Loop([it._c, it._c]);
    }
}

sealed class PipelineThatForks
{
    static ChannelReader<int> Source()
    {
        var c = Channel.CreateBounded<int>(8); // expect: senders=single receivers=many
        _ = Task.Run(async () => { for (var i = 0; i < 9; i++) await c.Writer.WriteAsync(i); });
        return c.Reader;
    }

    static ChannelReader<T> Stage<T>(ChannelReader<T> input)
    {
        var output = Channel.CreateBounded<T>(1); // expect: senders=single receivers=none
        _ = Task.Run(async () => { await foreach (var item in input.ReadAllAsync()) await output.Writer.WriteAsync(item); });
        return output;
    }

    public static async Task UseAsync()
    {
        var source = Source();
        Stage(source);
        Stage(source);
    }
}
