using System.Runtime.CompilerServices;

namespace Topology.Analyzer.Faults;

/// <summary>Works a value out once. A recursion that asks for it meanwhile gets a stand-in.</summary>
internal static class Memo
{
    public static TValue Once<TKey, TValue>(this Dictionary<TKey, TValue> table, TKey key, TValue whileWorking, Func<TValue> work)
        where TKey : notnull
    {
        if (!table.TryGetValue(key, out var value))
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            table[key] = whileWorking;
            table[key] = value = work();
        }

        return value;
    }

    public static TValue Once<TValue>(ref TValue? slot, TValue whileWorking, Func<TValue> work)
        where TValue : class
    {
        if (slot is null)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            slot = whileWorking;
            slot = work();
        }

        return slot;
    }
}
