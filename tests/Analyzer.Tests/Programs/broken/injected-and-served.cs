// The container builds Target, and a library calls its method by reflection.
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

var builder = Host.CreateApplicationBuilder();
builder.Services.AddSingleton<Reporter>().AddSingleton<Target>().AddHostedService<Service>();
builder.Build().Run();

sealed class Reporter { internal Channel<int> Items { get; } = Channel.CreateUnbounded<int>(); } // expect: senders=once receivers=unknown
sealed class Target(Reporter reporter) { public async Task<int> NextAsync() => await reporter.Items.Reader.ReadAsync(); }
sealed class Service(Reporter reporter, Target target) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stop) { StreamJsonRpc.JsonRpc.Attach(Stream.Null, target); await reporter.Items.Writer.WriteAsync(1); }
}
