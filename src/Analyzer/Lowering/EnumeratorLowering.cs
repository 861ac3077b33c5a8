using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Lowers the calls that the compiler writes for <c>foreach</c>, and the same calls written by hand. An enumerator is
/// modelled as the sequence that it came from.
/// </summary>
internal sealed class EnumeratorLowering(LoweringContext context) : LoweringPart(context)
{
    /// <summary>The enumerators of foreach loops, each with the variable of its current element.</summary>
    private readonly Dictionary<Variable, Variable> _enumerators = [];

    /// <summary>Notes that the variable is the enumerator of a foreach loop.</summary>
    public void Begin(Variable enumerator) => _enumerators[enumerator] = Emitter.Temporary(isVolatile: true);

    public bool IsEnumerator(Variable variable) => _enumerators.ContainsKey(variable);

    public Variable CurrentOf(Variable enumerator) => _enumerators[enumerator];

    /// <summary>If the source is an enumerator, notes that the target is the same one.</summary>
    public void NoteCopy(Variable source, Variable target)
    {
        if (_enumerators.TryGetValue(source, out var current))
        {
            _enumerators[target] = current;
        }
    }

    private static bool IsEnumeratorType(ITypeSymbol? type) =>
        type.Is("System.Collections.Generic.IEnumerator") || type.Is("System.Collections.Generic.IAsyncEnumerator");

    public Variable Next(Variable? sequence, SyntaxNode syntax, bool isAsync = false) =>
        Emitter.Value(new Advance(sequence, Disposes: false) { Suspends = isAsync }, syntax);

    /// <summary>Lowers the calls of a foreach loop whose enumerator is not a type of the program.</summary>
    public bool TryLowerForEach(CallSite site, out Variable? result)
    {
        var (method, syntax) = (site.Method, site.Syntax);
        result = null;
        if (!site.Operation.IsImplicit)
        {
            return false;
        }

        if (GetsEnumerator(method))
        {
            var call = new Call(Calls.CalleeOf(method, site.IsVirtual), site.Receiver, site.Arguments);
            result = Emitter.Value(Code.Owns(method) ? call : new Copy(site.Subject), syntax);
            Begin(result);
            return true;
        }

        if (Code.Owns(method) || site.Receiver is not { } enumerator || !_enumerators.TryGetValue(enumerator, out var current))
        {
            return false;
        }

        if (method.MethodKind == MethodKind.PropertyGet)
        {
            result = Result(new Copy(current), site.Operation);
            return true;
        }

        var loop = syntax.FirstAncestorOrSelf<CommonForEachStatementSyntax>();
        if (loop is not null && Code.Model(loop.SyntaxTree).GetForEachStatementInfo(loop).ElementType.IsJoinable())
        {
            Calls.MayJoin(syntax);
        }

        var advance = new Advance(enumerator, Disposes(method)) { Target = Disposes(method) ? null : current, Suspends = IsAsync(method) };
        Emitter.Emit(advance, loop?.Expression ?? syntax);
        return true;
    }

    /// <summary>Lowers the calls on an enumerator that is driven by hand. Its elements are not followed.</summary>
    public bool TryLowerManualStep(IOperation call, IMethodSymbol method, IOperation instance)
    {
        var (meaning, syntax) = (Library.MeaningOf(method), call.Syntax);
        var isByHand = !call.IsImplicit || syntax.IsDisposedByUsing();
        var steps = meaning == Meaning.MoveNext || (Disposes(method) && IsEnumeratorType(WithoutConversions(instance).Type));
        if (!isByHand || !steps || (IsAsync(method) && !IsAwaited(call)))
        {
            return false;
        }

        var element = Emitter.Value(new Advance(Evaluate(instance), Disposes(method)) { Suspends = IsAsync(method) }, syntax);
        Emitter.Escape([element], "an element of an enumerator that is driven by hand", syntax);
        return true;
    }
}
