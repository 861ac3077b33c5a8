namespace Topology.CodeFixes.Tests;

/// <summary>Setting and clearing the flags of a built-in channel, in a project without the runtime.</summary>
public sealed class FlagTests
{
    private const string Pool = "Parallel.For(0, 2, i => { c.Writer.TryWrite(i); c.Reader.TryRead(out _); });";
    private const string AddPackage = "add the package Topology.Runtime and create it with the drop-in Chan.OneToOne";
    private static readonly Target s_target = Target.Net10.WithoutRuntime;

    [Fact]
    public Task SingleReader_is_set_in_the_layout_of_the_options() => Verify<SpecialiseBuiltInFix>.FixAsync(
        """
        using System.Threading.Channels;

        var local = new UnboundedChannelOptions();
        var a = {|TOPO004:Channel.CreateUnbounded<int>()|};
        var b = {|TOPO004:Channel.CreateUnbounded<int>(local)|};
        var c = {|TOPO004:Channel.CreateUnbounded<int>(new() { })|};
        var d = {|TOPO004:Channel.CreateUnbounded<int>(new() { SingleReader = /* was */ false })|};
        var e = {|TOPO004:Channel.CreateUnbounded<int>(args.Length > 0
            ? new() { SingleWriter = true }
            : new UnboundedChannelOptions())|};
        var f = {|TOPO004:Channel.CreateUnbounded<int>(new()
        {
            // Saves a hop.
            AllowSynchronousContinuations = true
        })|};
        Use(a); Use(b); Use(c); Use(d); Use(e); Use(f);
        """,
        """
        using System.Threading.Channels;

        var local = new UnboundedChannelOptions() { SingleReader = true };
        var a = Channel.CreateUnbounded<int>(new UnboundedChannelOptions { SingleReader = true });
        var b = Channel.CreateUnbounded<int>(local);
        var c = Channel.CreateUnbounded<int>(new() { SingleReader = true });
        var d = Channel.CreateUnbounded<int>(new() { SingleReader = /* was */ true });
        var e = Channel.CreateUnbounded<int>(args.Length > 0
            ? new() { SingleReader = true, SingleWriter = true }
            : new UnboundedChannelOptions() { SingleReader = true });
        var f = Channel.CreateUnbounded<int>(new()
        {
            SingleReader = true,
            // Saves a hop.
            AllowSynchronousContinuations = true
        });
        Use(a); Use(b); Use(c); Use(d); Use(e); Use(f);
        """,
        s_target);

    [Theory]
    [InlineData("var c = Channel.CreateBounded<int>(4);")]
    [InlineData("var c = Channel.CreateUnboundedPrioritized<int>();")]
    [InlineData("var c = Channel.CreateUnbounded<int>(); Console.WriteLine(c.Reader.Count);")]
    [InlineData("var c = Channel.CreateUnbounded<int>(); Show(c.Reader); "
        + "static void Show(ChannelReader<int> r) => Console.WriteLine(r.Count);")]
    [InlineData("var c = Channel.CreateUnbounded<int>(); Console.WriteLine(c.Reader is { Count: 0 });")]
    [InlineData("var c = Channel.CreateUnbounded<int>(); leak(c.Reader);")]
    [InlineData("var c = Channel.CreateUnbounded<int>(); leak(c);")]
    [InlineData("var c = Channel.CreateUnbounded<int>(new() { SingleReader = flag });")]
    [InlineData("var o = new UnboundedChannelOptions(); var c = Channel.CreateUnbounded<int>(o); leak(Channel.CreateUnbounded<byte>(o));")]
    [InlineData("var o = new UnboundedChannelOptions(); var c = Channel.CreateUnbounded<int>(o); leak(o);")]
    [InlineData("var o = new UnboundedChannelOptions(); var c = Channel.CreateUnbounded<int>(o); leak(o.SingleReader);")]
    [InlineData("var c = Channel.CreateUnbounded<int>(); leak(System.Text.Json.JsonSerializer.Serialize(new Status(c.Reader)));")]
    public async Task SingleReader_is_not_set_where_it_changes_nothing_or_too_much(string body)
    {
        var source = Library($"{body} Use(c);");
        Assert.Equal(source, await (await Solutions.Of(source, s_target).FixAllAsync("TOPO004")).TextAsync());
    }

    [Theory]
    [InlineData("CreateBounded<int>(4)", $"{AddPackage}.CreateBounded")]
    [InlineData("CreateUnbounded<int>()", $"set SingleReader = true, or {AddPackage}.CreateUnbounded")]
    [InlineData("CreateUnbounded<int>(new() { AllowSynchronousContinuations = true })", "set SingleReader = true")]
    public async Task The_package_is_mentioned_where_it_would_help(string creation, string remedy)
    {
        var source = Library($"var c = Channel.{creation}; while (c.Writer.TryWrite(1)) c.Reader.TryRead(out _);");
        Assert.Equal(
            $"Channel 'c' is one-to-one (sends never overlap, receives never overlap): {remedy}",
            Assert.Single(await Solutions.Of(source, s_target).AnalyzeAsync()).GetMessage(null));
    }

    [Theory]
    [InlineData($"var c = Channel.CreateUnbounded<int>(new() {{ SingleReader = FLAG, SingleWriter = /* sure */ FLAG }}); {Pool}")]
    [InlineData($"var o = new BoundedChannelOptions(9); o.SingleWriter = FLAG; var c = Channel.CreateBounded<int>(o); {Pool}")]
    [InlineData($"var c = flag ? Channel.CreateBounded<int>(new BoundedChannelOptions(9) {{ SingleReader = FLAG }}) "
        + $": Channel.CreateUnbounded<int>(); {Pool}")]
    [InlineData("var c = Channel.CreateUnbounded<int>(new() { SingleReader = true, SingleWriter = FLAG }); "
        + "Parallel.For(0, 2, i => c.Writer.TryWrite(i)); c.Reader.TryRead(out _);")]
    public async Task Only_a_broken_flag_is_cleared(string body)
    {
        string With(string flag) => Library(body.Replace("FLAG", flag, StringComparison.Ordinal));
        Assert.Equal(With("false"), await (await Solutions.Of(With("true"), s_target).FixAllAsync("TOPO002")).TextAsync());
    }

    [Theory]
    [InlineData($"var c = Channel.CreateUnbounded<int>(new() {{ SingleReader = flag }}); {Pool}")]
    [InlineData($"var c = flag ? Channel.CreateUnbounded<int>(new() {{ SingleReader = true }}) : Channel.CreateUnbounded<int>(); {Pool}")]
    [InlineData($"Channel<int> c; if (flag) c = Channel.CreateUnbounded<int>(new() {{ SingleReader = true }}); "
        + $"else c = Channel.CreateUnbounded<int>(); {Pool}")]
    [InlineData($"var o = new UnboundedChannelOptions {{ SingleReader = true }}; leak(o); var c = Channel.CreateUnbounded<int>(o); {Pool}")]
    [InlineData("leak(Channel.CreateUnbounded<int>(new() { SingleReader = true, SingleWriter = true }));")]
    public async Task A_flag_is_not_called_broken_without_evidence(string body) =>
        Assert.Empty(await Solutions.Of(Library(body), s_target).AnalyzeAsync());

    [Fact]
    public async Task A_flag_that_two_channels_break_is_cleared_once_in_its_own_file()
    {
        static string Options(string flag) => $$"""
            using System.Threading.Channels;
            static class Shared { public static readonly UnboundedChannelOptions Options = new() { SingleReader = {{flag}} }; }
            """;
        var user = $"{{ var c = Channel.CreateUnbounded<int>(Shared.Options); {Pool} }}";
        var solution = Solutions.Empty().With(s_target, ("Test.cs", Library(user + user)), ("Shared.cs", Options("true")));

        Assert.Equal(2, (await solution.AnalyzeAsync()).Count);
        Assert.Equal(Options("false"), await (await solution.FixAllAsync("TOPO002")).TextAsync("Shared.cs"));
    }

    private static string Library(string body) =>
        $"using System.Threading.Channels; public static class C {{ public static void M(bool flag, Action<object> leak) {{ {body} }} }}"
        + "sealed class Status(ChannelReader<int> reader) { public int Waiting => reader.Count; }";
}
