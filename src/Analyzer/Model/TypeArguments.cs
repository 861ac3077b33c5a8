using Topology.Analyzer.Index;

namespace Topology.Analyzer.Model;

/// <summary>The types with which a call runs its callee. They tell a <c>Queue&lt;Order&gt;</c> from a <c>Queue&lt;Mail&gt;</c>.</summary>
/// <param name="Receiver">The type on which the member is called.</param>
internal sealed record TypeArguments(INamedTypeSymbol Receiver, IReadOnlyList<ITypeSymbol> OfMethod)
{
    private const int LargestType = 8;

    /// <summary>Null if there is nothing generic about the call.</summary>
    public static TypeArguments? Of(IMethodSymbol method) =>
        method.IsGenericMethod || method.ContainingType.IsGenericType ? new(method.ContainingType, method.TypeArguments) : null;

    /// <summary>What a type that is written in the callee means to the caller; null if that is not known.</summary>
    public ITypeSymbol? InCaller(ITypeSymbol type, IMethodSymbol callee)
    {
        if (type.IsClosed())
        {
            return type;
        }

        if (type is ITypeParameterSymbol parameter)
        {
            return parameter.DeclaringMethod is { } method
                ? method.Same(callee) ? OfMethod.ElementAtOrDefault(parameter.Ordinal) : null
                : ArgumentFor(parameter, callee.ContainingType);
        }

        var arguments = type is INamedTypeSymbol { TypeKind: not TypeKind.Error, ContainingType: not { IsGenericType: true } } named
            ? named.TypeArguments.Select(argument => InCaller(argument, callee)).ToList()
            : [null];
        var result = arguments.Contains(null)
            ? null
            : ((INamedTypeSymbol)type).ConstructedFrom.Construct([.. arguments.OfType<ITypeSymbol>()]);
        return result?.Parts().Count() <= LargestType ? result : null;
    }

    private ITypeSymbol? ArgumentFor(ITypeParameterSymbol parameter, INamedTypeSymbol owner)
    {
        if (!parameter.DeclaringType.Same(owner))
        {
            return null;
        }

        if (Receiver.SelfAndBases().FirstOrDefault(owner.Same) is { } instantiated)
        {
            return instantiated.TypeArguments[parameter.Ordinal];
        }

        // The call is virtual, so the callee's class passes its parameter on to the receiver's type.
        return owner.SelfAndBases().Concat(owner.AllInterfaces).Where(Receiver.Same).ToList() is [var parent]
            ? parent.TypeArguments.Select((passed, index) =>
                passed.Same(parameter) && parent.TypeParameters[index].Variance == VarianceKind.None ? Receiver.TypeArguments[index] : null)
                .FirstOrDefault(argument => argument is not null)
            : null;
    }
}
