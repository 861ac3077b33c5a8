using Topology;

System.Text.Json.JsonSerializer.Deserialize<Opt>("{\"Level\":1}");
class Opt
{
    static readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    public static Opt Default = new Opt();
    public int Level { get => 0; set => c.TrySend(value); }
}
