using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

// Calls of methods, accessors, constructors and delegates.
internal sealed partial class OperationLowering
{
    /// <summary>A use of a method, with its operands evaluated.</summary>
    /// <param name="Arguments">In the order of the parameters.</param>
    private sealed record Usage(IOperation Operation, IMethodSymbol Method, Variable? Receiver, IReadOnlyList<Variable?> Arguments)
    {
        public bool IsVirtual { get; init; }

        public List<Storage> Outs { get; init; } = [];

        public SyntaxNode Syntax => Operation.Syntax;

        /// <summary>It makes an object, unlike the call of a constructor from another.</summary>
        public bool Creates => Method.IsConstructor() && Operation is not IInvocationOperation;

        /// <summary>The receiver, or the first argument of a static method.</summary>
        public Variable? Subject => Method.IsStatic ? Argument(0) : Receiver;

        public Variable? Argument(int index) => index >= 0 && index < Arguments.Count ? Arguments[index] : null;

        public int IndexOf(Func<IParameterSymbol, bool> test) => Method.Parameters.FirstOrDefault(test)?.Ordinal ?? -1;
    }

    private Variable? Invoke(IInvocationOperation call)
    {
        var result = Use(call, call.TargetMethod, call.Instance, call.Arguments, call.IsVirtual);
        if (MayBeOmitted(call.TargetMethod))
        {
            emitter.Emit(new Skip(), call.Syntax);
            unit.Omissible(emitter.Tail);
        }

        return result;
    }

    /// <summary>Whether the compiler can drop a call of the method, and its arguments with it.</summary>
    private static bool MayBeOmitted(IMethodSymbol method) => method.ReturnsVoid
        && (method is { IsPartialDefinition: true, PartialImplementationPart: null }
            || method.SelfAndOverridden().Any(declared => declared.Has("System.Diagnostics.ConditionalAttribute")));

    private Variable? Use(IOperation operation, IMethodSymbol method, IOperation? instance, ImmutableArray<IArgumentOperation> arguments,
        bool isVirtual = false)
    {
        if (TryUseUnevaluated(operation, method, instance, arguments, out var result))
        {
            return result;
        }

        JoinIfTaskList(operation, method, instance);
        var outs = new List<Storage>();
        var receiver = method.MethodKind == MethodKind.LocalFunction ? null : Evaluate(instance);
        var values = Arguments(arguments, method.Parameters.Length, outs);
        return Apply(new Usage(operation, method, receiver, values) { IsVirtual = isVirtual, Outs = outs });
    }

    private Variable?[] Arguments(ImmutableArray<IArgumentOperation> arguments, int count, List<Storage> outs)
    {
        var values = new Variable?[count];
        foreach (var argument in arguments)
        {
            if (argument.Parameter is { RefKind: RefKind.Out })
            {
                outs.Add(Out(argument.Value));
            }
            else if (argument.Parameter is { Ordinal: var ordinal } && ordinal < count)
            {
                values[ordinal] = Evaluate(argument.Value);
            }
            else
            {
                emitter.Escape([Evaluate(argument.Value)], "passed as a variable argument", argument.Syntax);
            }
        }

        return values;
    }

    /// <summary>The callee may assign an <c>out</c> argument and then throw, so its old value is forgotten first.</summary>
    private Storage Out(IOperation argument)
    {
        var storage = Locate(argument);
        if (argument.Type?.MayBeTask() is true && argument is not IDeclarationExpressionOperation)
        {
            storage.Write(null, null);
        }

        return storage;
    }

    private Variable? Apply(Usage usage)
    {
        if (TryApplyLibrary(usage, out var result) || TryEnumerate(usage, out result))
        {
            return result;
        }

        var method = usage.Method;
        if (method.Name == "<Clone>$" && !Code.Hierarchy.HasCopyConstructor(method.ContainingType))
        {
            return Result(new Copy(usage.Receiver) { IsClone = true }, usage.Operation);
        }

        if (usage.Creates && Code.Owns(method))
        {
            result = Construct(method, usage.Arguments, usage.Syntax);
        }
        else
        {
            var callee = method.MethodKind == MethodKind.DelegateInvoke ? null : CalleeOf(method, usage.IsVirtual);
            var mayOrder = Code.OrderingHelpers.MayOrder(method) || (usage.IsVirtual && Disposes(method));
            var call = new Call(callee, usage.Receiver, usage.Arguments) { MayOrder = mayOrder };
            result = method.ReturnsVoid && !usage.Creates ? Effect(call, usage.Operation) : Result(call, usage.Operation);
            if (mayOrder && callee is { IsVirtual: false, Nested: null })
            {
                _conditions[usage.Operation] = Code.OrderingHelpers.AnswerOf(method, usage.Receiver);
            }
        }

        var meaning = Library.MeaningOf(method);
        emitter.Body.Signals |= meaning == Meaning.Signal;
        if (meaning == Meaning.WaitForSignal)
        {
            MayJoin(usage.Syntax);
        }

        foreach (var storage in usage.Outs)
        {
            storage.Write(null, null);
        }

        return result;
    }

    /// <summary>Emits a join of a task that is not known, which proves nothing and casts doubt on overlaps.</summary>
    private void MayJoin(SyntaxNode syntax) => emitter.Emit(new Join(emitter.Value(new Copy(null), syntax), JoinKind.Completed), syntax);

    private Variable Construct(IMethodSymbol constructor, IReadOnlyList<Variable?> arguments, SyntaxNode syntax)
    {
        var instance = emitter.Value(new Allocate(constructor.ContainingType.OriginalDefinition), syntax);
        emitter.Emit(new Call(CalleeOf(constructor, false), instance, arguments), syntax);
        return instance;
    }

    private Callee CalleeOf(IMethodSymbol method, bool isVirtual) => method.MethodKind == MethodKind.LocalFunction
        ? new Callee(method.OriginalDefinition, false, unit.Nested(method))
        : CodeBase.Callee(method, isVirtual || (method.IsStatic && method.IsOverridable()));
}
