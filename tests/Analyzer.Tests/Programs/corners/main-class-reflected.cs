using Topology;

class Program
{
    static readonly Chan<int> C = Chan.Create<int>(1); // expect: senders=once|single|many|unknown receivers=none|unknown
    static void Main()
    {
        typeof(Program).GetMethod("Go")!.Invoke(null, null);
    }

    public static void Go() => C.Send(1);
}
