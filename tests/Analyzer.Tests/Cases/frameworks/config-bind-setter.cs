// needs: C# 14
using System.Threading.Channels;
var config = new ConfigurationBuilder().AddInMemoryCollection([new("Level", "2")]).Build();
var settings = new Settings();
config.Bind(settings);
config.Bind(settings);
class Settings
{
    static readonly Channel<int> Changes = Channel.CreateUnbounded<int>(); // expect: senders=single|unknown receivers=none
    public int Level { get; set { field = value; Changes.Writer.TryWrite(value); } }
}
