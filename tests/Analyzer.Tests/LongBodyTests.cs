namespace Topology.Analyzer.Tests;

/// <summary>Most of a long body is stepped over. That must lose nothing that a verdict needs.</summary>
public class LongBodyTests
{
    private const string Types = """
        sealed class Box { internal Chan<int> Items; internal void Put() => Items.Send(1); }
        sealed class Module { internal async Task RunAsync() => await Task.Yield(); }
        """;

    private static string Filler(string statement, int count = 200) =>
        string.Concat(Enumerable.Range(0, count).Select(index => statement.Replace("#", $"{index}", StringComparison.Ordinal) + "\n"));

    private static string SendersOf(string main) => Source.Analyze($"using Topology;\n{main}\n{Types}").Single().Verdicts().Split(' ')[0];

    [Fact]
    public void An_object_made_long_before_it_gets_the_channel_is_still_followed() => Assert.Equal("once", SendersOf($"""
        var c = Chan.Create<int>();
        var box = new Box();
        var alias = box;
        {Filler("var m# = new Module(); Console.WriteLine(m#);")}
        box.Items = c;
        {Filler("Console.WriteLine(#);")}
        alias.Put();
        """));

    [Fact]
    public void A_function_made_long_before_its_call_is_still_known() => Assert.Equal("many", SendersOf($"""
        var c = Chan.Create<int>();
        Action<Chan<int>> post = to => Task.Run(() => to.Send(1));
        var copy = c;
        {Filler("Console.WriteLine(#);")}
        post(copy);
        post(c);
        """));

    [Fact]
    public void An_exception_among_statements_that_are_stepped_over_skips_the_join() => Assert.Equal("many", SendersOf($$"""
        var c = Chan.Create<int>();
        try
        {
            var first = Task.Run(() => c.Send(1));
            {{Filler("var m# = args;")}}
            Console.WriteLine();
            {{Filler("var n# = args;")}}
            await first;
        }
        catch (IOException) { c.Send(2); }
        """));

    [Fact]
    public void An_await_among_statements_that_are_stepped_over_lets_the_caller_go_on() => Assert.Equal("many", SendersOf($$"""
        var c = Chan.Create<int>();
        await Task.WhenAll(Go(), Go());
        async Task Go()
        {
            await Task.Delay(1);
            {{Filler("Console.WriteLine(#);")}}
            c.Send(1);
        }
        """));

    [Fact]
    public void A_main_of_thousands_of_statements_is_proved() => Assert.Equal("single", SendersOf($$"""
        {{Filler("var m# = new Module(); await m#.RunAsync(); Log.Write();", 1_500)}}
        static class Log
        {
            private static readonly Chan<int> Lines = Chan.Create<int>();
            internal static void Write() => Lines.Send(1);
        }
        """));
}
