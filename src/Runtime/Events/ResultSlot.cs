namespace Topology.Events;

/// <summary>Carries a result from a base event through its wrappers, whose types differ, without boxing and without recursion.</summary>
/// <remarks>Each <see cref="Put"/> is followed by a <see cref="Take"/> on the same thread, with no user code between them.</remarks>
internal static class ResultSlot<T>
{
    [ThreadStatic]
    private static T? _value;

    public static void Put(T value) => _value = value;

    /// <summary>An action that puts <paramref name="value"/>, for a result that is used later or on another thread.</summary>
    public static Action PutLater(T value) => () => Put(value);

    public static T Take()
    {
        ref var slot = ref _value;
        var value = slot;
        slot = default;
        return value!;
    }
}
