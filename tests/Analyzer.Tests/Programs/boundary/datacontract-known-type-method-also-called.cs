using System.Threading.Channels;
using System.Runtime.Serialization;
Order.Known(); new DataContractSerializer(typeof(Order)).WriteObject(Stream.Null, new Order { Item = new Line() });
[DataContract] class Line; [DataContract, KnownType("Known")] class Order { [DataMember] public object Item; internal static Type[] Known() { Bus.Jobs.Writer.TryWrite(1); return [typeof(Line)]; } }
static class Bus
{
    internal static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
}
