using System.Threading.Channels;
var host = new HostBuilder().ConfigureWebHost(w => w.UseKestrelCore().UseUrls("http://127.0.0.1:0").UseStartup(_ => new Startup())).Build();
new Startup().ConfigureServices(new ServiceCollection()); await host.StartAsync(); await host.StopAsync();
class Startup { public void ConfigureServices(IServiceCollection s) => Audit.Hit(); public void Configure(IApplicationBuilder a) { } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
