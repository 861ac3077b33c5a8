using Verify = Topology.CodeFixes.Tests.Support.Verify<Topology.CodeFixes.SpecialiseBuiltInFix>;

namespace Topology.CodeFixes.Tests;

/// <summary>When a built-in channel is swapped for a <c>Chan</c>, and for what.</summary>
public sealed class SwapTests
{
    private const string Kind = "Chan.CreateOneShotToOne<int>";

    [Theory]
    [InlineData("Channel.CreateBounded<int>(8)", "8")]
    [InlineData("Channel.CreateBounded<int>(0)", "0")]
    [InlineData("Channel.CreateBounded<int>(int.MaxValue)", "int.MaxValue")]
    [InlineData("Channel.CreateBounded<int>(capacity: n++)", "capacity: n++")]
    [InlineData("Channel.CreateBounded<int>(options: new(capacity: (n + 1)) { SingleReader = n == 1 })", "(n + 1)")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(n++) { FullMode = BoundedChannelFullMode.Wait }, null)", "n++")]
    [InlineData("Channel.CreateBounded<int>(itemDropped: null, options: Options(n))", "Options(n).Capacity")]
    [InlineData("Channel.CreateBounded<int>(options: held)", "held.Capacity")]
    [InlineData("Channel.CreateBounded<int>(n > 0 ? held : Options(1))", "(n > 0 ? held : Options(1)).Capacity")]
    [InlineData("Channel.CreateUnbounded<int>()", "Chan.Unbounded")]
    [InlineData("Channel.CreateUnbounded<int>(new() { SingleReader = true, AllowSynchronousContinuations = false })", "Chan.Unbounded")]
    public async Task The_capacity_is_kept(string creation, string capacity) =>
        Assert.Equal(Program($"{Kind}({capacity}).AsChannel()"), await FixedAsync(Program(creation), Target.Net10));

    [Theory]
    [InlineData("Channel.CreateBounded<int>(8)", "8")]
    [InlineData("Channel.CreateBounded<int>(n)", "new BoundedChannelOptions(n).Capacity")]
    [InlineData("Channel.CreateBounded<int>(capacity: n)", "capacity: new BoundedChannelOptions(n).Capacity")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(n))", "new BoundedChannelOptions(n).Capacity")]
    [InlineData("Channel.CreateBounded<int>(Options(n))", "Options(n).Capacity")]
    public async Task Where_capacity_zero_throws_it_goes_on_throwing(string creation, string capacity) =>
        Assert.Equal(Program($"{Kind}({capacity}).AsChannel()"), await FixedAsync(Program(creation), Target.Net8));

    [Fact]
    public async Task A_creation_that_always_throws_is_not_swapped_for_one_that_works() =>
        Assert.Empty(await Solutions.Of(Program("Channel.CreateBounded<int>(0)"), Target.Net8).AnalyzeAsync());

    [Theory]
    [InlineData("Channel.CreateBounded<int>(-1)")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest })")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(1) { FullMode = (BoundedChannelFullMode)n })")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(1), Console.WriteLine)")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(1) { AllowSynchronousContinuations = true })")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(1) { AllowSynchronousContinuations = n > 0 })")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(1) { SingleWriter = n++ > 0 })")]
    [InlineData("Channel.CreateBounded<int>(held); held.FullMode = BoundedChannelFullMode.DropWrite")]
    [InlineData("Channel.CreateBounded<int>(held); Console.WriteLine(held)")]
    [InlineData("Channel.CreateUnboundedPrioritized<int>()")]
    [InlineData("Channel.CreateUnbounded<int>(new() { SingleReader = true }); _ = c.Reader.Count")]
    [InlineData("Channel.CreateUnbounded<int>(new() { SingleReader = n == 1 }); Parallel.For(0, n, i => c.Reader.TryRead(out _))")]
    [InlineData("Channel.CreateBounded<int>(1); Parallel.For(0, 2, i => { c.Writer.TryWrite(i); c.Reader.TryRead(out _); })")]
    public async Task Nothing_is_advised_where_behaviour_could_differ(string creation) =>
        Assert.DoesNotContain(await Solutions.Of(Program(creation)).AnalyzeAsync(), diagnostic => diagnostic.Id == "TOPO004");

    [Theory]
    [InlineData(-1)]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(int.MaxValue)]
    public async Task A_swapped_program_behaves_the_same_at_any_capacity(int capacity)
    {
        var original = Solutions.Of($$"""
            using System.Threading.Channels;

            try
            {
                var c = Channel.CreateBounded<int>(int.Parse("{{capacity}}"));
                var accepted = 0;
                for (var i = 1; i <= 5; i++) accepted += c.Writer.TryWrite(i) ? 1 : 0;
                var count = c.Reader.Count;
                c.Writer.Complete();
                var sum = 0;
                await foreach (var message in c.Reader.ReadAllAsync()) sum += message;
                Console.WriteLine((accepted, count, sum));
            }
            catch (ArgumentOutOfRangeException)
            {
                Console.WriteLine("rejected");
            }
            """);
        var swapped = await original.FixAllAsync("TOPO004");

        Assert.Contains("Chan.CreateOneToOne<int>", await swapped.TextAsync(), StringComparison.Ordinal);
        Assert.Equal(await original.RunAsync(), await swapped.RunAsync());
    }

    [Theory]
    [InlineData("Parallel.For(0, 2, i => c.Reader.TryRead(out _));", "TOPO002")]
    [InlineData("leak(c.Reader);", "TOPO003")]
    public async Task A_swapped_channel_is_still_held_to_its_promise(string edit, string id)
    {
        var swapped = await FixedAsync(
            """
            using System.Threading.Channels;

            public static class C
            {
                public static void M(Action<object> leak)
                {
                    var c = Channel.CreateBounded<int>(4);
                    Parallel.For(0, 2, i => _ = c.Writer.TryWrite(i) ? 1 : throw new IOException());
                    c.Reader.TryRead(out _);
                    // later
                }
            }
            """,
            Target.Net10);

        Assert.Empty(await Solutions.Of(swapped).AnalyzeAsync());
        var edited = Solutions.Of(swapped.Replace("// later", edit, StringComparison.Ordinal));
        Assert.Contains("Chan.Create<int>(4).AsChannel()", await (await edited.FixAllAsync(id)).TextAsync());
    }

    [Fact]
    public Task Comments_and_layout_survive() => Verify.FixAsync(
        """
        using System.Threading.Channels;
        using Topology;

        // Before.
        var plain = {|TOPO004:Channel
            .CreateBounded< int >(
                8 // Enough.
            )|}; // After.
        var block = {|TOPO004:Channel.CreateUnbounded<int>(new() { /* cheap */ SingleWriter = true })|};
        var lines = {|TOPO004:Channel.CreateBounded<int>(new BoundedChannelOptions(2 /* twice */ * 4)
        {
            // Only the pump reads.
            SingleReader = true, // Really.
        })|};
        Use(plain); Use(block); Use(lines);
        """,
        """
        using System.Threading.Channels;
        using Topology;

        // Before.
        var plain = Chan
            .CreateOneShotToOne< int >(
                8 // Enough.
            ).AsChannel(); // After.
        var block = Chan.CreateOneShotToOne<int>(/* cheap */ Chan.Unbounded).AsChannel();
        var lines = Chan.CreateOneShotToOne<int>(
            // Only the pump reads.
            // Really.
            2 /* twice */ * 4).AsChannel();
        Use(plain); Use(block); Use(lines);
        """);

    [Fact]
    public Task Fix_All_loses_no_edit_of_nested_or_adjacent_creations() => Verify.FixAsync(
        """
        using System.Threading.Channels;
        using static System.Threading.Channels.Channel;

        var outer = {|TOPO004:Channel.CreateBounded<int>(new BoundedChannelOptions(Use({|TOPO004:CreateBounded<byte>(1)|})))|};
        var chosen = args.Length > 0
            ? {|TOPO004:CreateBounded<int>(1)|}
            : {|TOPO004:System.Threading.Channels.Channel.CreateUnbounded<int>()|};
        Use(outer); Use(chosen);
        """,
        """
        using System.Threading.Channels;
        using Topology;
        using static System.Threading.Channels.Channel;

        var outer = Chan.CreateOneShotToOne<int>(Use(Chan.CreateOneShotToOne<byte>(1).AsChannel())).AsChannel();
        var chosen = args.Length > 0
            ? Chan.CreateOneShotToOne<int>(1).AsChannel()
            : Chan.CreateOneShotToOne<int>(Chan.Unbounded).AsChannel();
        Use(outer); Use(chosen);
        """);

    [Fact]
    public Task Options_that_lose_their_only_use_are_removed_unless_commented_or_read() => Verify.FixAsync(
        """
        using System.Threading.Channels;
        using Topology;

        var gone = new UnboundedChannelOptions
        {
            SingleReader = true,
        };
        var explained = new UnboundedChannelOptions(); // Defaults.
        var read = new UnboundedChannelOptions();
        var a = {|TOPO004:Channel.CreateUnbounded<int>(gone)|};
        var b = {|TOPO004:Channel.CreateUnbounded<int>(explained)|};
        var c = {|TOPO004:Channel.CreateUnbounded<int>(read)|};
        Console.WriteLine(read.SingleReader);
        Use(a); Use(b); Use(c);
        """,
        """
        using System.Threading.Channels;
        using Topology;

        var explained = new UnboundedChannelOptions(); // Defaults.
        var read = new UnboundedChannelOptions();
        var a = Chan.CreateOneShotToOne<int>(Chan.Unbounded).AsChannel();
        var b = Chan.CreateOneShotToOne<int>(Chan.Unbounded).AsChannel();
        var c = Chan.CreateOneShotToOne<int>(Chan.Unbounded).AsChannel();
        Console.WriteLine(read.SingleReader);
        Use(a); Use(b); Use(c);
        """);

    [Fact]
    public Task A_directive_among_the_options_is_never_dropped() => Verify.NoFixAsync("""
        using System.Threading.Channels;

        var c = {|TOPO004:Channel.CreateBounded<int>(new BoundedChannelOptions(1)
        {
        #pragma warning disable CS0618
            SingleReader = true,
        })|};
        Use(c);
        """);

    private static async Task<string> FixedAsync(string source, Target target)
    {
        var solution = await Solutions.Of(source, target).FixAllAsync("TOPO004");
        Assert.DoesNotContain(await solution.AnalyzeAsync(), diagnostic => diagnostic.Id.StartsWith("TOPO00", StringComparison.Ordinal));
        return await solution.TextAsync();
    }

    private static string Program(string creation) => $$"""
        using System.Threading.Channels;
        using Topology;

        var n = args.Length;
        var held = new BoundedChannelOptions(n) { SingleWriter = true };
        var c = {{creation}};
        Use(c);

        static BoundedChannelOptions Options(int size) => new(size);
        """;
}
