using System.Threading.Channels;

Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(new Feed()));
class Feed
{
    private readonly Channel<int> _c = Channel.CreateBounded<int>(1); // expect: senders=none|unknown receivers=single|many|unknown
    public IAsyncEnumerable<int> Items => _c.Reader.ReadAllAsync();
}
