using System.Threading.Channels;
var builder = Host.CreateEmptyApplicationBuilder(null);
var services = builder.Services; Func<IServiceProvider, A> a = _ => new A(); Func<IServiceProvider, B> b = _ => new B();
services.AddHostedService<Base>(a); services.AddHostedService<Base>(b); using var host = builder.Build();
await host.StartAsync();
await Task.Delay(200);
await host.StopAsync();
abstract class Base : BackgroundService { protected override async Task ExecuteAsync(CancellationToken stop) => await Bus.Jobs.Reader.ReadAsync(stop); } class A : Base; class B : Base;
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
}
