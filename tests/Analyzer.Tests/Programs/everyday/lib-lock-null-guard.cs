using Topology;

public sealed class W
{
    readonly Chan<int> c = Chan.Create<int>(1); // expect: senders=none receivers=single
    readonly object g = new();
    Task? _loop;
    public void Start()
    {
        lock (g)
        {
            if (_loop != null)
                return;
            _loop = Task.Run(() => c.Receive());
        }
    }
}
