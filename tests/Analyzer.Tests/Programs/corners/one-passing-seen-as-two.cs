// Both tasks start behind the same passing of the guard, and overlap.
using Topology;

var box = new Box();
box.Items = Box.Open(box);
Thread.Sleep(500);

sealed class Box
{
    private static int s_opened;
    public Chan<int>? Items;
    public static Chan<int> Open(Box box)
    {
        if (Interlocked.Exchange(ref s_opened, 1) != 0) throw new InvalidOperationException();
        var c = Chan.Create<int>(); // expect: senders=many|unknown receivers=none
        Task.Run(() => c.Send(1));
        Task.Run(() => { Thread.Sleep(50); box.Items!.Send(2); });
        return c;
    }
}
