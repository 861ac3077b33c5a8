using System.Threading.Channels;
using System.Xml.Serialization;
var sheet = new Sheet(); sheet.Row.ShouldSerializeId(); new XmlSerializer(typeof(Sheet)).Serialize(new StringWriter(), sheet);
public class Sheet { public Row Row { get; set; } = new(); }
public class Row { public int Id { get; set; } public bool ShouldSerializeId() { Audit.Hit(); return true; } }
static class Audit
{
    static readonly Channel<int> Entries = Channel.CreateUnbounded<int>(); // expect: senders=single|many|unknown receivers=none|single|many|unknown
    static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none|once|single|many|unknown receivers=many|unknown
    internal static void Hit() { Entries.Writer.TryWrite(1); _ = Jobs.Reader.ReadAsync(); }
}
