using System.Threading.Channels;
using System.Reflection;
var b = new Box(); _ = b.Reader.ReadAsync();
_ = ((ChannelReader<int>)b.GetType().GetField("<Reader>k__BackingField", BindingFlags.Instance | BindingFlags.NonPublic).GetValue(b)).ReadAsync();
class Box { internal ChannelReader<int> Reader { get; } = Channel.CreateUnbounded<int>().Reader; } // expect: senders=none|once|single|many|unknown receivers=many|unknown
