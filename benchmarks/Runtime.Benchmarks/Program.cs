using BenchmarkDotNet.Running;
using Topology.Runtime.Benchmarks;

if (args is ["--quick", .. var filters])
{
    return await PairedRun.RunAsync(filters);
}

var summaries = BenchmarkSwitcher.FromTypes([typeof(ChannelBenchmarks)]).Run(args.Length == 0 ? ["--filter", "*"] : args, ChannelBenchmarks.Config).ToList();
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success)) ? 1 : 0;
