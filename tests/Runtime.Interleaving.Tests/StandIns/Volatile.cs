using System.Diagnostics.CodeAnalysis;
using Microsoft.Coyote.Runtime;

namespace Topology;

/// <summary>Volatile accesses. Coyote's own can switch threads before a write; these can after it as well.</summary>
internal static class Volatile
{
    [return: NotNullIfNotNull(nameof(location))]
    public static T Read<T>(ref readonly T location)
    {
        SchedulingPoint.Interleave();
        return location;
    }

    public static void Write<T>([NotNullIfNotNull(nameof(value))] ref T location, T value)
    {
        SchedulingPoint.Interleave();
        Publish(ref location, value);
    }

    /// <summary>Writes, and lets others act on it at once. That exposes whatever is touched after it has been given away.</summary>
    public static void Publish<T>(ref T location, T value)
    {
        location = value;
        SchedulingPoint.Interleave();
    }
}
