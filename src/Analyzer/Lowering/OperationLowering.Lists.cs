using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

// Library members whose arguments are more than values: lists of tasks, events or functions, and storage.
// A list of tasks stands for the task that waits for all of them, for as long as nothing else can change it.
internal sealed partial class OperationLowering
{
    private readonly HashSet<Variable> _taskLists = [];
    private readonly Dictionary<ISymbol, bool> _listLocals = new(SymbolEqualityComparer.Default);

    private bool TryUseUnevaluated(
        IOperation operation,
        IMethodSymbol method,
        IOperation? instance,
        ImmutableArray<IArgumentOperation> arguments,
        out Variable? result)
    {
        var (meaning, syntax) = (Library.MeaningOf(method), operation.Syntax);
        var values = arguments.Select(argument => argument.Value).ToList();
        result = null;
        switch (meaning)
        {
            case Meaning.WhenAll:
                result = emitter.Value(new Combine(Combination.All, [EvaluateTasks(values[0])]), syntax);
                return true;
            case Meaning.WaitAll when arguments[0].Parameter?.Ordinal == 0:
                var awaited = EvaluateTasks(values[0]);
                values.Skip(1).ToList().ForEach(limit => Evaluate(limit));
                _conditions[operation] = new(new Join(awaited, JoinKind.Completed), null);
                emitter.Emit(new Join(method.ReturnsVoid ? awaited : null, values.Count == 1 ? JoinKind.Wait : JoinKind.Impatient), syntax);
                return true;
            case Meaning.WhenAny:
                var rivals = values is [var list] ? ElementsOf(list)?.Select(Evaluate) ?? [EvaluateTasks(list)] : values.Select(Evaluate);
                result = emitter.Value(new Combine(Combination.Any, [.. rivals]), syntax);
                return true;
            case Meaning.Choose when ElementsOf(values[0]) is { } events:
                result = emitter.Value(new Defer(Deferred.Choice, [.. events.Select(Evaluate)]), syntax);
                return true;
            case Meaning.Choose:
                // Any element may be offered, and more than once.
                var any = emitter.Value(new Take(Evaluate(values[0])), syntax);
                result = emitter.Value(new Defer(Deferred.Choice, [any, any]), syntax);
                return true;
            case Meaning.ParallelInvoke when values.Count == 1 && ElementsOf(values[0]) is { } functions:
                var tasks = functions.Select(Evaluate).ToList().ConvertAll<Variable?>(function => Spawn(function, [], syntax));
                emitter.Emit(new Join(emitter.Value(new Combine(Combination.All, tasks), syntax), JoinKind.Wait), syntax);
                return true;
            case Meaning.Materialize or Meaning.Pick or Meaning.CallEach when TakesOnlySource(operation, method):
                result = Exhaust(values, method, operation);
                return true;
            case Meaning.Element or Meaning.Unknown when method.AddsToList() && TaskListOf(instance!) is { } target:
                var added = method.Name == "Add" ? Evaluate(values[0]) : EvaluateTasks(values[0]);
                var all = emitter.Value(new Combine(Combination.All, [emitter.Value(new Copy(target), syntax), added]), syntax);
                emitter.Emit(new Copy(all) { Target = target }, syntax);
                return true;
            case Meaning.VolatileRead or Meaning.VolatileWrite or Meaning.Exchange or Meaning.CompareExchange or Meaning.Increment
                when IsFlag(values[0]) && !arguments.Where((argument, index) => argument.Parameter?.Ordinal != index).Any():
                result = Exchange(operation, meaning, values);
                return true;
            default:
                return instance is not null && TryUseEnumerator(operation, method, instance);
        }
    }

    /// <summary>Evaluates a collection of tasks to a variable that is complete when all of them are.</summary>
    private Variable? EvaluateTasks(IOperation list)
    {
        list = WithoutConversions(list);
        if (TaskListOf(list) is { } variable)
        {
            return emitter.Value(new Copy(variable), list.Syntax);
        }

        var parts = list switch
        {
            IInvocationOperation { Arguments: [var first, var second] } call when Library.MeaningOf(call.TargetMethod) == Meaning.Concat =>
                [EvaluateTasks(first.Value), call.TargetMethod.Name == "Append" ? Evaluate(second.Value) : EvaluateTasks(second.Value)],
            IInvocationOperation call when CopiesList(call) => [EvaluateTasks(call.Instance ?? call.Arguments[0].Value)],
            _ => ElementsOf(list, withSpreads: true)
                ?.Select(element => IsSpread(element) ? EvaluateTasks(element.ChildOperations.First()) : Evaluate(element)),
        };
        if (parts is not null)
        {
            return emitter.Value(new Combine(Combination.All, [.. parts]), list.Syntax);
        }

        var sequence = Evaluate(list);
        return Gather(list.Syntax, () => Next(sequence, list.Syntax), throwsEarly: true);
    }

    /// <summary>Whether all that a loop does is wait for each of its tasks, which is to wait for all of them.</summary>
    private static bool WaitsForEach(IForEachLoopOperation loop)
    {
        static bool IsElement(IOperation? task, ILocalSymbol element) => task switch
        {
            ILocalReferenceOperation reference => reference.Local.Same(element),
            IInvocationOperation { TargetMethod.Name: "ConfigureAwait", Arguments: [{ Value.ConstantValue.Value: bool }] } call =>
                IsElement(call.Instance, element),
            _ => false,
        };

        var statement = loop.Body is IBlockOperation { Operations: [var only] } ? only : loop.Body;
        var awaited = (statement as IExpressionStatementOperation)?.Operation switch
        {
            IInvocationOperation { Arguments: [], TargetMethod.Name: "Wait" } call => call.Instance,
            IAwaitOperation wait => wait.Operation,
            _ => null,
        };
        return loop.LoopControlVariable is IVariableDeclaratorOperation { Symbol: var each }
            && each.Type.IsTask() && IsElement(awaited, each);
    }

    /// <summary>Emits a loop that makes tasks, and gives a variable that is complete when all of them are.</summary>
    /// <param name="throwsEarly">An exception leaves the loop without waiting for the tasks made so far.</param>
    private Variable Gather(SyntaxNode syntax, Func<Variable> next, bool throwsEarly)
    {
        var all = emitter.Value(new Null(), syntax);
        var (handler, failed) = (emitter.Handler, emitter.Body.Add(new Skip(), syntax));
        emitter.Handler = failed;
        emitter.Loop(syntax, () => emitter.Emit(new Combine(Combination.All, [all, next()]) { Target = all }, syntax));
        var done = emitter.Tail;
        (emitter.Tail, emitter.Handler) = (failed, handler);
        if (throwsEarly)
        {
            // Such an exception is too rare to be evidence of an overlap.
            emitter.Escape([all], "put in a collection", syntax);
            MayJoin(syntax);
        }

        emitter.Tail.Next.Add(throwsEarly ? handler : done);
        emitter.Tail = done;
        return all;
    }

    private Variable? Forget(Variable? tasks, IOperation use) => emitter.Value(new Opaque([tasks], "put in a collection"), use.Syntax);

    private Variable? TaskListOf(IOperation list)
    {
        if (list is ILocalReferenceOperation { Local: var local })
        {
            unit.Account(list.Syntax);
            return IsTaskList(local) ? unit.Variable(local) : null;
        }

        // The list of a collection initializer has no other name until it is complete.
        if (list is IFlowCaptureReferenceOperation { IsImplicit: true, Syntax: BaseObjectCreationExpressionSyntax } capture
            && list.Type.IsTaskList()
            && IsNewList(Code.Model(list.Syntax.SyntaxTree).GetOperation(list.Syntax, Code.Cancellation)))
        {
            var variable = CaptureVariable(capture.Id, capture.Type);
            _taskLists.Add(variable);
            return variable;
        }

        return null;
    }

    /// <summary>Whether the local is a new list of tasks that is only added to, counted and waited for.</summary>
    private bool IsTaskList(ILocalSymbol local) => local.Type.IsTaskList() && _listLocals.GetOrAdd(local, _ =>
    {
        var root = new[] { graph }.Reach(inner => inner.Parent is { } outer ? [outer] : []).Last().OriginalOperation;
        return root.Descendants().All(operation => operation switch
        {
            IVariableDeclaratorOperation declarator when SymbolEqualityComparer.Default.Equals(declarator.Symbol, local) =>
                declarator.Initializer is { Value: var value } && IsNewList(WithoutConversions(value)),
            ILocalReferenceOperation reference when SymbolEqualityComparer.Default.Equals(reference.Local, local) => KeepsTasks(reference),
            _ => true,
        }) && local.DeclaringSyntaxReferences is [var declaration] && declaration.GetSyntax() is VariableDeclaratorSyntax;
    });

    private static bool IsNewList(IOperation? value) => value switch
    {
        IObjectCreationOperation creation => creation.Type.IsTaskList()
            && creation.Initializer?.Initializers.All(step => step is IInvocationOperation call && call.TargetMethod.AddsToList()) != false,
        IInvocationOperation call => CopiesList(call),
        _ => value is IArrayCreationOperation || (value is not null && IsCollectionExpression(value)),
    };

    private static bool CopiesList(IInvocationOperation call) =>
        call.TargetMethod.Name is "ToArray" or "ToList" && Library.MeaningOf(call.TargetMethod) is Meaning.Materialize or Meaning.View;

    private static bool KeepsTasks(IOperation use) => use.Parent switch
    {
        IConversionOperation conversion => KeepsTasks(conversion),
        IPropertyReferenceOperation property => property.Property.Name is "Count" or "Length",
        IInvocationOperation call => call.TargetMethod.AddsToList() || CopiesList(call),
        IForEachLoopOperation loop => WaitsForEach(loop),
        IArgumentOperation { Parent: IInvocationOperation call } =>
            Library.MeaningOf(call.TargetMethod) is Meaning.WhenAll or Meaning.WhenAny or Meaning.WaitAll or Meaning.Materialize,
        _ => false,
    };

    /// <summary>The elements of an array or collection that is written out in place.</summary>
    private static List<IOperation>? ElementsOf(IOperation list, bool withSpreads = false) => WithoutConversions(list) switch
    {
        IArrayCreationOperation { Initializer: { } initializer } => [.. initializer.ElementValues],
        var other when IsCollectionExpression(other) && (withSpreads || !other.ChildOperations.Any(IsSpread))
            && other.Type is IArrayTypeSymbol or { Name: "ReadOnlySpan" or "List" or "IEnumerable" }
            && (other.Type is IArrayTypeSymbol || other.Type.IsPlatform()) => [.. other.ChildOperations],
        _ => null,
    };

    // The oldest supported compiler has no names for these kinds of operation, and no kinds for this syntax.
    private static bool IsSpread(IOperation operation) => operation.Syntax is SpreadElementSyntax;

    private static bool IsCollectionExpression(IOperation operation) => operation.Kind == OperationKind.None
        ? operation.Syntax is CollectionExpressionSyntax written && written.Elements.Count == operation.ChildOperations.Count
        : operation.Kind.ToString() == "CollectionExpression";

    private static IOperation WithoutConversions(IOperation operation) =>
        operation is IConversionOperation { OperatorMethod: null, Conversion.IsImplicit: true } conversion
            ? WithoutConversions(conversion.Operand)
            : operation;
}
