using System.Threading.Channels;
_ = new Mailer();
var plugs = typeof(Marker).Assembly.GetTypes().Where(t => t.Name.EndsWith("er") && t.GetConstructor([]) != null && Activator.CreateInstance(t) is not null).Where(t => typeof(IPlug).IsAssignableFrom(t)).ToList(); await Task.Delay(200);
interface IPlug;
sealed class Mailer { public Mailer() { _ = Bus.Pump(); } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
sealed class Marker;
