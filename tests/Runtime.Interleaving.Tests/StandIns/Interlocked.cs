using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Microsoft.Coyote.Runtime;

namespace Topology;

/// <summary>Atomic operations at which the explorer may switch threads, and into which a test can plant a race.</summary>
/// <remarks>
/// The explorer runs one thread at a time, so whatever lies between two scheduling points is atomic. An access to an
/// instance field can be such a point, so nothing here uses one, not even in a closure.
/// </remarks>
internal static class Interlocked
{
    private static string? _tornIn;

    /// <summary>Splits the atomic operations of a source file into a read and a later write, until the result is disposed.</summary>
    /// <param name="file">Its name, without the extension.</param>
    public static IDisposable Tear(string file)
    {
        _tornIn = file;
        return new Mending();
    }

    [return: NotNullIfNotNull(nameof(location))]
    public static T CompareExchange<T>(
        [NotNullIfNotNull(nameof(value))] ref T location, T value, T comparand, [CallerFilePath] string file = "")
    {
        var seen = Read(ref location);
        if (typeof(T).IsValueType ? Equals(seen, comparand) : ReferenceEquals(seen, comparand))
        {
            Write(ref location, value, file);
        }

        return seen;
    }

    [return: NotNullIfNotNull(nameof(location))]
    public static T Exchange<T>([NotNullIfNotNull(nameof(value))] ref T location, T value, [CallerFilePath] string file = "")
    {
        var seen = Read(ref location);
        Write(ref location, value, file);
        return seen;
    }

    public static int Or(ref int location, int bits, [CallerFilePath] string file = "")
    {
        var seen = Read(ref location);
        Write(ref location, seen | bits, file);
        return seen;
    }

    public static T Add<T>(ref T location, T amount, [CallerFilePath] string file = "")
        where T : IBinaryInteger<T> => Write(ref location, Read(ref location) + amount, file);

    public static T Increment<T>(ref T location, [CallerFilePath] string file = "")
        where T : IBinaryInteger<T> => Add(ref location, T.One, file);

    public static T Decrement<T>(ref T location, [CallerFilePath] string file = "")
        where T : IBinaryInteger<T> => Add(ref location, -T.One, file);

    public static void MemoryBarrier() => SchedulingPoint.Interleave();

    public static T Read<T>(ref T location) => Volatile.Read(ref location);

    private static T Write<T>(ref T location, T value, string file)
    {
        if (_tornIn is not null && _tornIn == Path.GetFileNameWithoutExtension(file))
        {
            SchedulingPoint.Interleave();
        }

        Volatile.Publish(ref location, value);
        return value;
    }

    private sealed class Mending : IDisposable
    {
        public void Dispose() => _tornIn = null;
    }
}
