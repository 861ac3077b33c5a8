using Topology.Analyzer;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Rules;
using Topology.Analyzer.Settings;

namespace Topology.CodeFixes.Tests;

public sealed class SettingsTests
{
    private const string Create = "Channel.CreateUnbounded<int>";
    private const string Single = "new UnboundedChannelOptions { SingleReader = true }";

    [Theory]
    [InlineData("Chan.Create<int>()", "Rendezvous")]
    [InlineData("Chan.CreateFanIn<int>(capacity: 2 * 4)", "Bounded")]
    [InlineData("Chan.Create<int>(Chan.Unbounded)", "Unbounded")]
    [InlineData("Chan.Create<int>(n)", "NotKnown")]
    [InlineData("(Func<int, Chan<int>>)Chan.Create<int>", "NotKnown")]
    [InlineData("Channel.CreateBounded<int>(0)", "Rendezvous")]
    [InlineData("Channel.CreateBounded<int>(-1)", "Invalid")]
    [InlineData("Channel.CreateBounded<int>((byte)3)", "Bounded")]
    [InlineData("Channel.CreateBounded<int>(int.MaxValue)", "Bounded")]
    [InlineData("Channel.CreateBounded<int>(n)", "NotKnown")]
    [InlineData("Channel.CreateBounded<int>(new BoundedChannelOptions(4) { Capacity = 0 })", "Rendezvous")]
    [InlineData("Channel.CreateBounded<int>(n > 0 ? new BoundedChannelOptions(4) : new BoundedChannelOptions(0))", "NotKnown")]
    [InlineData("Channel.CreateUnbounded<int>()", "Unbounded")]
    [InlineData("Channel.CreateUnboundedPrioritized<int>()", "Unbounded")]
    public async Task A_capacity_is_known_only_when_it_is_constant(string creation, string expected) =>
        Assert.Equal(expected, (await ReadAsync($"object M(int n) => {creation};")).Capacity.ToString());

    [Theory]
    [InlineData($"object M() => {Create}({Single});")]
    [InlineData($"object M() => {Create}(options: (new() {{ SingleReader = !false }})!);")]
    [InlineData($"object M() {{ var o = {Single}; _ = nameof(o) + o.SingleWriter; return {Create}(o); }}")]
    [InlineData($"object M() {{ UnboundedChannelOptions o = new(); o.SingleWriter = false; o.SingleReader = true; return {Create}(o); }}")]
    [InlineData($"object M() {{ var o = {Single}; var p = o; return {Create}(p); }}")]
    [InlineData($"object M(bool b) => {Create}(b ? {Single} : new() {{ SingleReader = true, SingleWriter = true }});")]
    [InlineData($"object M(int n) => {Create}(n switch {{ 0 => {Single}, _ => throw new Exception() }});")]
    [InlineData($"static readonly UnboundedChannelOptions s = {Single}; object M() => {Create}(C.s);")]
    [InlineData($"internal static UnboundedChannelOptions P {{ get; }} = {Single}; object M() => {Create}(P);")]
    [InlineData($"readonly UnboundedChannelOptions _o; C() => _o = {Single}; object M() => {Create}(this._o);")]
    [InlineData($"public UnboundedChannelOptions P => {Single}; object M() => {Create}(P);")]
    [InlineData($"public static UnboundedChannelOptions H() {{ var o = {Single}; return o; }} object M() => {Create}(H());")]
    [InlineData($"UnboundedChannelOptions H(int n) => n > 0 ? H(n - 1) : {Single}; object M() => {Create}(H(1));")]
    [InlineData($"object M() {{ UnboundedChannelOptions o, alias = o = {Single}; return {Create}(o); }}")]
    [InlineData($"object M() {{ var o = {Single}; o.SingleReader = false; o.SingleReader = true; return {Create}(o); }}")]
    [InlineData($"sealed class Q(UnboundedChannelOptions o) {{ object _c = {Create}(o); }} object M() => new Q({Single});")]
    [InlineData($"static readonly UnboundedChannelOptions s = {Single}; static UnboundedChannelOptions H() => s; "
        + $"object M() => {Create}(H());")]
    [InlineData($"object M<T>(int n, UnboundedChannelOptions o) => {Create}(o); void N() {{ M<int>(1, {Single}); "
        + $"M<byte>(o: {Single}, n: 2); }}")]
    [InlineData($"void M() {{ Make({Single}); object Make(UnboundedChannelOptions o) => {Create}(o); }}")]
    public async Task A_constant_flag_is_found_wherever_the_options_are_made(string members)
    {
        var settings = await ReadAsync(members);
        Assert.Equal((Flag.True, Shape.FanIn), (settings.SingleReader, settings.Promise));
    }

    [Theory]
    [InlineData($"object M(int n) => {Create}(new() {{ SingleReader = n == 1 }});")]
    [InlineData($"const int N = 1; object M() => {Create}(new() {{ SingleReader = N == 1 }});")]
    [InlineData($"object M(bool b) => {Create}(b ? {Single} : new());")]
    [InlineData($"object M(bool b) {{ var o = new UnboundedChannelOptions(); if (b) o.SingleReader = true; return {Create}(o); }}")]
    [InlineData($"object M(bool b) {{ var o = {Single}; o.SingleReader &= b; return {Create}(o); }}")]
    [InlineData($"object M() {{ var o = {Single}; (o.SingleReader, _) = (false, 0); return {Create}(o); }}")]
    [InlineData($"object M() {{ var o = new UnboundedChannelOptions(); var c = {Create}(o); o.SingleReader = true; return c; }}")]
    [InlineData($"static UnboundedChannelOptions s = {Single}; object M() => {Create}(s); void N() => s = new();")]
    [InlineData($"static readonly UnboundedChannelOptions s = {Single}; static UnboundedChannelOptions H() => s; "
        + $"object M() => {Create}(H()); void N() => H().SingleReader = false;")]
    [InlineData($"object M(UnboundedChannelOptions o) => {Create}(o); void N() {{ M({Single}); M(new()); }}")]
    [InlineData($"static UnboundedChannelOptions H(bool b) => new() {{ SingleReader = b }}; object M() => {Create}(H(true));")]
    [InlineData($"object M() {{ var o = {Single}; Relax(o); return {Create}(o); }} "
        + "static void Relax(ChannelOptions options) => options.SingleReader = false;")]
    public async Task A_flag_that_can_differ_between_runs_promises_nothing(string members)
    {
        var settings = await ReadAsync(members);
        Assert.Equal((Flag.Computed, Shape.ManyToMany), (settings.SingleReader, settings.Promise));
    }

    [Theory]
    [InlineData($"public object M(UnboundedChannelOptions o) => {Create}(o); void N() => M({Single});")]
    [InlineData($"object M(UnboundedChannelOptions o) => {Create}(o); Delegate N() {{ M({Single}); return M; }}")]
    [InlineData($"public static readonly UnboundedChannelOptions S = {Single}; object M() => {Create}(S);")]
    [InlineData($"static readonly UnboundedChannelOptions s = {Single}; public static UnboundedChannelOptions H() => s; "
        + $"object M() => {Create}(H());")]
    [InlineData($"protected virtual UnboundedChannelOptions H() => {Single}; object M() => {Create}(H());")]
    [InlineData($"object M(Action<ChannelOptions> configure) {{ var o = {Single}; configure(o); return {Create}(o); }}")]
    [InlineData($"object M() {{ var o = {Single}; N(ref o); return {Create}(o); }} void N(ref UnboundedChannelOptions o) {{ }}")]
    [InlineData($"object M(object x) => x is UnboundedChannelOptions o ? {Create}(o) : x;")]
    [InlineData($"void M(UnboundedChannelOptions[] all) {{ foreach (var o in all) {Create}(o); }}")]
    [InlineData($"object M() => {Create}(null!);")]
    [InlineData($"object M(dynamic o) => {Create}(o);")]
    [InlineData($"Func<UnboundedChannelOptions, Channel<int>> M() => {Create};")]
    public async Task Options_that_unfollowed_code_can_reach_are_not_known(string members)
    {
        var settings = await ReadAsync(members);
        Assert.Equal((Flag.NotKnown, Shape.ManyToMany), (settings.SingleReader, settings.Promise));
        Assert.Equal(Flag.NotKnown, settings.SynchronousContinuations);
    }

    [Theory]
    [InlineData($"object M() {{ var o = {Single}; o.SingleWriter = true; return {Create}(o); }}", false)]
    [InlineData($"object M() {{ var o = {Single}; return ({Create}(o), Channel.CreateUnbounded<byte>(o)); }}", true)]
    [InlineData($"object M() {{ var o = {Single}; return ({Create}(o), o.SingleReader); }}", true)]
    [InlineData($"static readonly UnboundedChannelOptions s = {Single}; object M() => {Create}(s);", true)]
    [InlineData($"public UnboundedChannelOptions H() => new(); object M() => {Create}(H());", true)]
    public async Task Options_that_anything_else_can_see_are_shared(string members, bool shared) =>
        Assert.Equal(shared, (await ReadAsync(members)).Options!.IsShared);

    [Fact]
    public async Task A_drop_in_has_its_kind_and_its_options_but_no_flags()
    {
        var settings = await ReadAsync("object M() => Chan.FanOut.CreateBounded<int>("
            + "new BoundedChannelOptions(3) { SingleReader = true, FullMode = BoundedChannelFullMode.DropWrite });");
        Assert.Equal(
            (Shape.FanOut, Flag.False, FullMode.Drop, 3), (settings.Promise, settings.SingleReader, settings.FullMode, settings.Size));
    }

    private static async Task<ChannelSettings> ReadAsync(string members)
    {
        var source = $"using System.Threading.Channels;\nusing Topology;\npublic class C\n{{\n{members}\n}}";
        var compilation = await Solutions.Of(source).Projects.Single().CompileAsync();
        return ChannelFacts.In(compilation.SyntaxTrees.First(), new TopologyAnalysis(compilation), default)[0].Settings;
    }
}
