// A lookup that walks from an object's class to its bases finds the members of those, and of no other class.
using System.Reflection;
using System.Threading.Channels;

Run(new Leaf(), args[0]);
Run(new Leaf(), args[0]);
new Other().Send();

static void Run(IStep step, string name)
{
    for (var type = step.GetType(); type is not null; type = type.BaseType)
    {
        type.GetTypeInfo().GetMethod(name, BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.Public)?.Invoke(step, null);
        Console.WriteLine(type.GetMethod("ToString")!.ReturnType);
    }
}

interface IStep;

class Root
{
    private static readonly Channel<int> Found = Channel.CreateUnbounded<int>(); // expect: senders=unknown receivers=none
    public Root() => Send();
    private void Send() => Found.Writer.TryWrite(1);
}

sealed class Leaf : Root, IStep;

sealed class Other
{
    private readonly Channel<int> _apart = Channel.CreateUnbounded<int>(); // expect: senders=once receivers=none
    public void Send() => _apart.Writer.TryWrite(1);
}
