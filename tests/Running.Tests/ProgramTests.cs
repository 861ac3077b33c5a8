using Topology.Analyzer;
using Topology.Analyzer.Reports;
using Topology.Analyzer.Tests;
using Topology.Running.Tests.Recording;
using Xunit.Abstractions;

namespace Topology.Running.Tests;

/// <summary>Holds the verdicts on whole programs to what those programs do when they run.</summary>
public class ProgramTests
{
    private const string OneWorker = """
        using System.Threading.Channels;
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddHostedService<Worker>();
        using var host = builder.Build();
        await host.StartAsync();
        await host.StopAsync();
        sealed class Worker : IHostedService
        {
            static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>();
            public Task StartAsync(CancellationToken token) { _ = Jobs.Reader.ReadAsync(); return Task.CompletedTask; }
            public Task StopAsync(CancellationToken token) => Task.CompletedTask;
        }
        """;

    private readonly ITestOutputHelper _output;

    public ProgramTests(ITestOutputHelper output)
    {
        _output = output;
        ThreadPool.SetMinThreads(16, 16);
        Console.SetOut(TextWriter.Null);
    }

    /// <summary>The programs that are kept as tests, or else those of the folder that <c>TOPOLOGY_PROGRAMS</c> names.</summary>
    public static TheoryData<string> Programs => Environment.GetEnvironmentVariable("TOPOLOGY_PROGRAMS") is { } folder
        ? [.. Directory.GetFiles(folder, "*.cs").Order(StringComparer.Ordinal)]
        : [.. Source.Names];

    [Theory]
    [MemberData(nameof(Programs))]
    public async Task No_verdict_claims_more_than_a_run_shows(string name)
    {
        var program = Source.Compile(Path.IsPathRooted(name) ? await File.ReadAllTextAsync(name) : Source.Read(name));
        var channels = new TopologyAnalysis(program).Analyze(CancellationToken.None);
        var run = await RecordedRun.OfAsync([program]);
        foreach (var channel in channels)
        {
            _output.WriteLine(
                $"{Path.GetFileName(name)}:{channel.Site.Location.Line()} verdicts {channel.Verdicts()}, observed {run.Observed(channel)}");
        }

        Assert.Null(run.Error);
        Assert.Contains(channels, channel => run.Observed(channel) != (Verdict.None, Verdict.None));
        Assert.Empty(run.Refutations(channels));
    }

    [Fact]
    public async Task A_wrong_belief_about_the_host_is_caught()
    {
        // The planted fault is to take AddSingleton for AddHostedService, which drops the second registration.
        const string Registration = "builder.Services.AddHostedService<Worker>();";
        const string Believed = "builder.Services.AddHostedService<Worker>().AddHostedService<Worker>();";
        const string Real = "builder.Services.AddSingleton<IHostedService, Worker>().AddSingleton<IHostedService, Worker>();";
        var believed = Source.Compile(OneWorker.Replace(Registration, Believed.PadRight(Real.Length), StringComparison.Ordinal));
        var real = Source.Compile(OneWorker.Replace(Registration, Real, StringComparison.Ordinal));
        var channels = new TopologyAnalysis(believed).Analyze(CancellationToken.None);

        Assert.Equal("none single", channels.Single().Verdicts());
        Assert.Empty((await RecordedRun.OfAsync([believed])).Refutations(channels));
        Assert.Equal(["line 9: receivers are proved single, and were many"], (await RecordedRun.OfAsync([real])).Refutations(channels));
    }

    [Fact]
    public async Task Test_hosts_share_a_static_channel_if_they_can_name_the_program()
    {
        var program = Source.Compile(OneWorker + "\npublic partial class Program;");
        var channel = new TopologyAnalysis(program).Analyze(CancellationToken.None).Single();

        Assert.Equal(Verdict.Many, (await RecordedRun.OfAsync([program], times: 2)).Observed(channel).Receivers);
        Assert.Equal(Verdict.Unknown, channel.Receivers.Verdict);
    }
}
