using Topology.Analyzer.Model;
using Topology.Analyzer.World;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Lowers calls of the container and the host to the code that those run for the program. It is asked about each call
/// once the operands are evaluated.
/// </summary>
internal sealed class FrameworkLowering(LoweringContext context) : LoweringPart(context)
{
    public bool TryLower(CallSite site, out Variable? result)
    {
        result = null;
        return Library.MeaningOf(site.Method) == Meaning.RegisterSingleton && TryRegister(site, site.Argument(site.IndexOf(TakesFunction)));
    }

    /// <summary>The same for code that does not resolve, such as a call into a package that was not restored.</summary>
    /// <param name="operands">The value of each of the operation's children, then of what it names and has no child for.</param>
#pragma warning disable CA1822 // No framework is recognised by its names alone yet.
    public bool TryLowerUnresolved(IOperation operation, IReadOnlyList<Variable?> operands, out Variable? result)
#pragma warning restore CA1822
    {
        result = null;
        return false;
    }

    private bool TryRegister(CallSite site, Variable? factory)
    {
        const string Reason = "kept by the container";
        if (factory is not null)
        {
            Emitter.Escape([Concurrency.Spawn(factory, [], site.Syntax)], Reason, site.Syntax);
            return true;
        }

        if (Code.Hosting.RegisteredBy(site.Method) is not { } type)
        {
            return false;
        }

        Emitter.Either(site.Syntax, type.InstanceConstructors.Select<IMethodSymbol, Action>(constructor =>
            () => Emitter.Escape([Calls.Construct(constructor, [], site.Syntax)], Reason, site.Syntax)));
        return true;
    }
}
