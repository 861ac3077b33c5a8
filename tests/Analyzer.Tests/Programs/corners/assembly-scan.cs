using Topology;

foreach (var t in System.Reflection.Assembly.GetExecutingAssembly().GetTypes())
    t.GetMethod("Register")?.Invoke(null, null);
static class A
{
    static readonly Chan<int> C = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    public static void Register() => C.Send(1);
}
