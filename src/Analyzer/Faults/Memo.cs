using System.Runtime.CompilerServices;

namespace Topology.Analyzer.Faults;

internal static class Memo
{
    /// <summary>Works a value out once. A recursion that asks for it meanwhile gets the stand-in.</summary>
    public static TValue Settle<TKey, TValue>(this Dictionary<TKey, TValue> table, TKey key, TValue whileWorking, Func<TValue> work)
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
}
