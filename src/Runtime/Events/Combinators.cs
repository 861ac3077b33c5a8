namespace Topology.Events;

internal sealed class ChoiceEvent<T>(ChanEvent<T>[] alternatives) : ChanEvent<T>
{
    public static readonly ChoiceEvent<T> Empty = new([]);

    private protected override void Expand(Expansion expansion, Scope? scope)
    {
        for (var i = alternatives.Length - 1; i >= 0; i--)
        {
            expansion.Include(alternatives[i], scope);
        }
    }
}

internal sealed class GuardEvent<T>(Func<ChanEvent<T>> make) : ChanEvent<T>
{
    private protected override void Expand(Expansion expansion, Scope? scope) => expansion.IncludeGuarded(make, scope);
}

internal sealed class WrapEvent<T, TResult>(ChanEvent<T> inner, Func<T, ValueTask<TResult>> after) : ChanEvent<TResult>
{
    private protected override void Expand(Expansion expansion, Scope? scope) =>
        expansion.Include(inner, new WrapScope<T, TResult>(scope, after));
}

internal sealed class AbortEvent<T>(ChanEvent<T> inner, Action onAbort) : ChanEvent<T>
{
    private protected override void Expand(Expansion expansion, Scope? scope) =>
        expansion.IncludeAbortable(inner, new AbortScope(scope, onAbort));
}
