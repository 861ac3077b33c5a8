using System.Threading.Channels;
using System.Text.Json;
using System.Text.Json.Serialization;
_ = new Rule(new()); JsonSerializer.Deserialize<Set>("""{"Rules":[{}]}""", new JsonSerializerOptions { PreferredObjectCreationHandling = JsonObjectCreationHandling.Populate });
class Set { readonly List<Rule> _rules = []; public List<Rule> Rules => _rules; }
sealed class Limits { public int Max { get; set; } }
sealed class Rule { public Rule(Limits limits) { _ = Bus.Pump(); } public Limits Limits { get; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static async Task Pump() => await Jobs.Reader.ReadAsync();
}
