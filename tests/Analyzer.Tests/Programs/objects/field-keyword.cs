// needs: C# 14
using System.Threading.Channels;

await MadeOnDemand.UseAsync();
await SharedByTwo.UseAsync();
await Initialised.UseAsync();
await SetByTheConstructor.UseAsync();
await AutomaticGetter.UseAsync();
await NewLockEachTime.UseAsync();

sealed class MadeOnDemand
{
    Channel<int> Jobs => field ??= Channel.CreateBounded<int>(8); // expect: senders=single receivers=none

    public static async Task UseAsync()
    {
        var it = new MadeOnDemand();
        it.Jobs.Writer.TryWrite(1);
        it.Jobs.Writer.TryWrite(2);
    }
}

sealed class SharedByTwo
{
    Channel<int> Jobs => field ??= Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none

    public static async Task UseAsync()
    {
        var it = new SharedByTwo();
        Parallel.For(0, 2, i => it.Jobs.Writer.TryWrite(i));
    }
}

sealed class Initialised
{
    Channel<int> Jobs { get => field; } = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none

    public static async Task UseAsync()
    {
        var it = new Initialised();
        Parallel.For(0, 2, i => it.Jobs.Writer.TryWrite(i));
    }
}

sealed class SetByTheConstructor
{
    Channel<int> Jobs => field;
    SetByTheConstructor() => Jobs = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none

    public static async Task UseAsync()
    {
        var it = new SetByTheConstructor();
        Parallel.For(0, 2, i => it.Jobs.Writer.TryWrite(i));
    }
}

sealed class AutomaticGetter
{
    static readonly AutomaticGetter s_it = new();
    Channel<int>? Jobs { get; set => field = value; }

    public static async Task UseAsync()
    {
        s_it.Jobs = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none|once|single|unknown
        Parallel.For(0, 2, i => s_it.Jobs!.Writer.TryWrite(i));
    }
}

sealed class NewLockEachTime
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(8); // expect: senders=many|unknown receivers=none
    object Gate => field = new();

    public static async Task UseAsync()
    {
        var it = new NewLockEachTime();
        Parallel.For(0, 2, i => { lock (it.Gate) it._c.Writer.TryWrite(1); });
    }
}
