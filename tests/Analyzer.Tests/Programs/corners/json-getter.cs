using Topology;

Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(new R()));
class R
{
    private readonly Chan<int> _c = Chan.Create<int>(1); // expect: senders=none|unknown receivers=single|many|unknown
    public int Next => _c.Receive();
}
