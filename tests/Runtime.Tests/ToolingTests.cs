using System.Diagnostics;
using System.Reflection;
using System.Runtime.Versioning;

namespace Topology.Runtime.Tests;

/// <summary>What debuggers and compilers are told.</summary>
public sealed class ToolingTests : Shapes
{
    private const BindingFlags AnyInstanceMember = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    [Theory, MemberData(nameof(Buffered))]
    public void A_debugger_sees_the_messages_through_the_channel_and_both_ends(Kind kind, int capacity)
    {
        var channel = Create<int>(kind, capacity);
        int[] messages = [.. Enumerable.Range(1, new Shape(kind, capacity).IsOneShot ? 1 : Math.Min(capacity, 100))];
        Assert.All(messages, message => Assert.True(channel.TrySend(message)));
        object[] views = [channel, channel.AsChannel(), channel.AsChannel().Reader, channel.AsChannel().Writer];
        Assert.All(views, view => Assert.Equal(messages, Expand(view)));
        Assert.All(views, view => Assert.Equal($"Count = {messages.Length}, Completed = False", Display(view)));

        channel.Receive();
        channel.Complete();

        // A thread that the debugger has stopped may hold the lock.
        using var hold = channel.Locked.Hold();
        Assert.Equal(messages[1..], Expand(channel));
        Assert.Equal($"Count = {messages.Length - 1}, Completed = True", Display(channel));
    }

    [Fact]
    public void Blocking_members_are_marked_unsupported_in_the_browser() => Assert.All(
        [typeof(Chan<>).GetMethod("Send")!, typeof(Chan<>).GetMethod("Receive")!, typeof(ChanEvent<>).GetMethod("Sync")!],
        method => Assert.Equal("browser", method.GetCustomAttribute<UnsupportedOSPlatformAttribute>()?.PlatformName));

    [Fact]
    public void The_library_has_a_strong_name() => Assert.NotEmpty(typeof(Chan).Assembly.GetName().GetPublicKeyToken()!);

    private static object? Display(object value)
    {
        var property = value.GetType().GetCustomAttribute<DebuggerDisplayAttribute>()!.Value.Trim('{', '}').Split(',')[0];
        return value.GetType().GetProperty(property, AnyInstanceMember)!.GetValue(value);
    }

    private static int[] Expand(object value)
    {
        var proxy = Type.GetType(value.GetType().GetCustomAttribute<DebuggerTypeProxyAttribute>()!.ProxyTypeName)!;
        return ((ChanDebugView<int>)Activator.CreateInstance(proxy.MakeGenericType(typeof(int)), value)!).Messages;
    }
}
