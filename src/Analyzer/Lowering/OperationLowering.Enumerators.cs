using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

// The calls that the compiler writes for foreach, and the same calls written by hand. An enumerator stands for its sequence.
internal sealed partial class OperationLowering
{
    /// <summary>The enumerators of foreach loops, each with the variable of its current element.</summary>
    private readonly Dictionary<Variable, Variable> _enumerators = [];

    private static bool GetsEnumerator(IMethodSymbol method) =>
        method.Name is WellKnownMemberNames.GetEnumeratorMethodName or WellKnownMemberNames.GetAsyncEnumeratorMethodName;

    private static bool Disposes(IMethodSymbol method) => method.Name.StartsWith(nameof(IDisposable.Dispose), StringComparison.Ordinal);

    private static bool IsEnumerator(ITypeSymbol? type) =>
        type.Is("System.Collections.Generic.IEnumerator") || type.Is("System.Collections.Generic.IAsyncEnumerator");

    private Variable Next(Variable? sequence, SyntaxNode syntax, bool isAsync = false) =>
        emitter.Value(new Advance(sequence, Disposes: false) { Suspends = isAsync }, syntax);

    /// <summary>A local list of tasks is enumerated only by a loop that waits for each, and that stops at the first failure.</summary>
    private void JoinIfTaskList(IOperation call, IMethodSymbol method, IOperation? instance)
    {
        if (call.IsImplicit && GetsEnumerator(method) && instance is not null
            && WithoutConversions(instance) is ILocalReferenceOperation list && TaskListOf(list) is { } tasks)
        {
            var awaits = call.Syntax.Parent!.DescendantNodes().Any(node => node is AwaitExpressionSyntax);
            emitter.Emit(new Join(emitter.Value(new Copy(tasks), call.Syntax), JoinKind.Impatient) { Suspends = awaits }, call.Syntax);
        }
    }

    /// <summary>Lowers the calls of a foreach loop whose enumerator is not a type of the program.</summary>
    private bool TryEnumerate(Usage usage, out Variable? result)
    {
        var (method, syntax) = (usage.Method, usage.Syntax);
        result = null;
        if (!usage.Operation.IsImplicit)
        {
            return false;
        }

        if (GetsEnumerator(method))
        {
            var call = new Call(CalleeOf(method, usage.IsVirtual), usage.Receiver, usage.Arguments);
            result = emitter.Value(Code.Owns(method) ? call : new Copy(usage.Subject), syntax);
            _enumerators[result] = emitter.Temporary(isVolatile: true);
            return true;
        }

        if (Code.Owns(method) || usage.Receiver is not { } enumerator || !_enumerators.TryGetValue(enumerator, out var current))
        {
            return false;
        }

        if (method.MethodKind == MethodKind.PropertyGet)
        {
            result = Result(new Copy(current), usage.Operation);
            return true;
        }

        var loop = syntax.FirstAncestorOrSelf<CommonForEachStatementSyntax>();
        if (loop is not null && Code.Model(loop.SyntaxTree).GetForEachStatementInfo(loop).ElementType.IsJoinable())
        {
            MayJoin(syntax);
        }

        var advance = new Advance(enumerator, Disposes(method)) { Target = Disposes(method) ? null : current, Suspends = IsAsync(method) };
        emitter.Emit(advance, loop?.Expression ?? syntax);
        return true;
    }

    /// <summary>Lowers the calls on an enumerator that is driven by hand. Its elements are not followed.</summary>
    private bool TryUseEnumerator(IOperation call, IMethodSymbol method, IOperation instance)
    {
        var (meaning, syntax) = (Library.MeaningOf(method), call.Syntax);
        var isByHand = !call.IsImplicit || syntax.IsDisposedByUsing();
        var steps = meaning == Meaning.MoveNext || (Disposes(method) && IsEnumerator(WithoutConversions(instance).Type));
        if (!isByHand || !steps || (IsAsync(method) && !IsAwaited(call)))
        {
            return false;
        }

        var element = emitter.Value(new Advance(Evaluate(instance), Disposes(method)) { Suspends = IsAsync(method) }, syntax);
        emitter.Escape([element], "an element of an enumerator that is driven by hand", syntax);
        return true;
    }

    private static bool IsAwaited(IOperation task) => task.Parent is IAwaitOperation
        || (task.Parent is IInvocationOperation call && Library.MeaningOf(call.TargetMethod) == Meaning.ConfigureAwait && IsAwaited(call));
}
