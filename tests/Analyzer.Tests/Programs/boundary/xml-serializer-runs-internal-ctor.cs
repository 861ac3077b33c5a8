using System.Threading.Channels;
using System.Xml.Serialization;
var defaults = new Settings();
var loaded = new XmlSerializer(typeof(Settings)).Deserialize(new StringReader("<Settings><Name>a</Name></Settings>")); await Task.Delay(200);
public sealed class Settings { internal Settings() { _ = Bus.Pump(); } public string Name { get; set; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
