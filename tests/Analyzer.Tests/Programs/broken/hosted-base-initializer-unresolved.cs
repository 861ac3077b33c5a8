// Two hosted services read one queue; the second is never started because its base call does not resolve.
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Vendor;
var b = Host.CreateApplicationBuilder();
b.Services.AddSingleton<Q>().AddHostedService<A>().AddHostedService<B>();
b.Build().Run();
sealed class Q { public Channel<int> C { get; } = Channel.CreateUnbounded<int>(); } // expect: senders=none|unknown receivers=many|unknown
abstract class Worker(Q q, int retries) : BackgroundService { protected override async Task ExecuteAsync(CancellationToken t) => await q.C.Reader.ReadAsync(t); }
sealed class A(Q q) : Worker(q, 1);
sealed class B(Q q, VendorSettings s) : Worker(q, s.Retries);
