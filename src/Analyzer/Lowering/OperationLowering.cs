using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Lowers the operations of one graph to instructions. It is sound by its default: the operands of an
/// operation that has no case here escape, its result is not known, and it may throw.
/// </summary>
internal sealed partial class OperationLowering(ControlFlowGraph graph, MemberLowering unit, Emitter emitter)
{
    private CodeBase Code => unit.Code;

    /// <summary>The copy of a <c>finally</c> block being lowered.</summary>
    public FinallyCopy? Copy { get; set; }

    /// <summary>Emits the operation and gives the variable with its value; null if that can lead to nothing of interest.</summary>
    public Variable? Evaluate(IOperation? operation)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        return operation switch
        {
            null or IDiscardOperation or ITypeOfOperation or INameOfOperation => null,
            { ConstantValue: { HasValue: true, Value: null } } or IDefaultValueOperation => emitter.Value(new Null(), operation.Syntax),
            { ConstantValue.HasValue: true } => null,
            ITranslatedQueryOperation query => Evaluate(query.Operation),
            IExpressionStatementOperation statement => Evaluate(statement.Operation),
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => unit.Root.This,
            IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.PatternInput } => _patternInput,
            ILocalReferenceOperation or IParameterReferenceOperation or IFieldReferenceOperation or IPropertyReferenceOperation
                or IEventReferenceOperation or IArrayElementReferenceOperation or IFlowCaptureReferenceOperation => Read(operation),
            IFlowCaptureOperation capture => Capture(capture),
            ISimpleAssignmentOperation assignment => Assign(assignment),
            IDeconstructionAssignmentOperation assignment => Deconstruct(assignment),
            ICompoundAssignmentOperation assignment => Update(assignment, assignment.Target, assignment.Value),
            IIncrementOrDecrementOperation step => Update(step, step.Target, null),
            IEventAssignmentOperation subscription => Subscribe(subscription),
            IInvocationOperation call => Invoke(call),
            IObjectCreationOperation { Constructor: { } constructor } creation => Use(creation, constructor, null, creation.Arguments),
            IAnonymousObjectCreationOperation creation => Aggregate(creation, creation.Initializers.OfType<ISimpleAssignmentOperation>()
                .Select(member => (((IPropertyReferenceOperation)member.Target).Property.Name, member.Value))),
            ITupleOperation { Elements.Length: <= Fields.LongestTuple } tuple =>
                Aggregate(tuple, tuple.Elements.Select((element, index) => (Fields.ItemName(index), element))),
            IArrayCreationOperation creation => NewArray(creation),
            _ when IsCollectionExpression(operation) && ElementsOf(operation) is { } elements =>
                NewCollection([.. elements.Select(Evaluate)], operation.Syntax),
            IDelegateCreationOperation creation => Evaluate(creation.Target),
            IFlowAnonymousFunctionOperation lambda => Lambda(lambda),
            IMethodReferenceOperation group => MethodGroup(group),
            IConversionOperation conversion => Convert(conversion),
            IBinaryOperation binary => Binary(binary),
            IUnaryOperation { OperatorMethod: null, IsChecked: false } unary when !Carries(unary.Operand.Type) => Evaluate(unary.Operand),
            IIsNullOperation or IIsTypeOperation => Ignore(operation.ChildOperations.First()),
            IIsPatternOperation test => Match(test.Pattern, Evaluate(test.Value)),
            IAwaitOperation wait => Await(wait),
            IReturnOperation { Kind: OperationKind.YieldReturn } yield => Effect(new Yield(Evaluate(yield.ReturnedValue)), yield),
            IInterpolationOperation { Parent.Parent: not IConversionOperation } hole =>
                Effect(CallOfMember(Evaluate(hole.Expression)), hole),
            ICaughtExceptionOperation => null,
            IInvalidOperation or { Kind: OperationKind.None } => Unresolved(operation),
            _ => Unmodelled(operation),
        };
    }

    /// <summary>Whether a value of the type can lead to a channel, a task or a lock.</summary>
    private static bool Carries(ITypeSymbol? type) =>
        type is not ({ TypeKind: TypeKind.Enum } or { SpecialType: >= SpecialType.System_Void and <= SpecialType.System_UIntPtr });

    private Variable? Effect(Instruction instruction, IOperation operation)
    {
        emitter.Emit(instruction, operation.Syntax);
        return null;
    }

    /// <summary>Emits an instruction whose result has the operation's type.</summary>
    private Variable? Result(Instruction instruction, IOperation operation) =>
        Carries(operation.Type) ? emitter.Value(instruction, operation.Syntax) : Effect(instruction, operation);

    private Variable? Ignore(IOperation operation)
    {
        Evaluate(operation);
        return null;
    }

    private Variable? Unmodelled(IOperation operation) => Result(
        new Opaque([.. operation.ChildOperations.Select(Evaluate)], IsCollectionExpression(operation)
            ? "put in a collection"
            : "used in an expression that is not modelled"),
        operation);

    private Variable Lambda(IFlowAnonymousFunctionOperation lambda)
    {
        var body = unit.Nested(lambda.Symbol, emitter.Body, () => graph.GetAnonymousFunctionControlFlowGraph(lambda, Code.Cancellation));
        return emitter.Value(new Function(new Callee(lambda.Symbol, false, body), null), lambda.Syntax);
    }

    private Variable MethodGroup(IMethodReferenceOperation group)
    {
        var receiver = group.Method.MethodKind == MethodKind.LocalFunction ? null : Evaluate(group.Instance);
        var function = emitter.Value(new Function(CalleeOf(group.Method, group.IsVirtual), receiver), group.Syntax);

        var isBoundExtension = group.Method.IsExtensionMethod
            && group.Parent?.Type is INamedTypeSymbol { DelegateInvokeMethod: { } invoke }
            && invoke.Parameters.Length != group.Method.Definition().Parameters.Length;
        if (!isBoundExtension)
        {
            return function;
        }

        // Roslyn's graph drops the receiver of such a delegate. Its names can be made up for, but nothing else that it does.
        static bool IsName(SyntaxNode part) =>
            part is TypeSyntax or TypeArgumentListSyntax or MemberAccessExpressionSyntax or ThisExpressionSyntax;
        if (!group.Syntax.DescendantNodes().All(IsName))
        {
            unit.Root.Defect = "binds an extension method to an expression, which is not followed";
        }

        return emitter.Value(new Opaque([function, receiver, .. Unaccounted(group)], "bound to an extension method"), group.Syntax);
    }

    private Variable? Aggregate(IOperation operation, IEnumerable<(string Name, IOperation Value)> members)
    {
        var values = members.Select(member => (member.Name, Value: Evaluate(member.Value))).ToList();
        values.RemoveAll(member => member.Value is null);
        var aggregate = values.Count == 0 ? null : emitter.Value(new Allocate(null), operation.Syntax);
        foreach (var (name, value) in values)
        {
            emitter.Emit(new Store(aggregate, Code.Fields.Element(name), value), operation.Syntax);
        }

        return aggregate;
    }

    private Variable? Convert(IConversionOperation conversion)
    {
        var value = Evaluate(conversion.Operand);
        if (conversion.OperatorMethod is { } method)
        {
            return Apply(new Usage(conversion, method, null, [value]));
        }

        if (!conversion.Conversion.IsImplicit && !conversion.IsTryCast)
        {
            emitter.MayThrow(conversion.Syntax);
        }

        return conversion.Type switch
        {
            _ when value is null || _enumerators.ContainsKey(value) => value,
            { TypeKind: TypeKind.Dynamic } => Result(new Opaque([value], "made dynamic"), conversion),
            { TypeKind: TypeKind.Error } when conversion.Operand is { Type.TypeKind: not TypeKind.Error } =>
                Result(new Opaque([value], "converted to a type that is not known"), conversion),
            { Name: "Expression" } when conversion.Operand is IFlowAnonymousFunctionOperation =>
                Result(new Opaque([value], "put in an expression tree"), conversion),
            _ when conversion.IsTryCast => Result(new Copy(value) { IsClone = true }, conversion),
            { IsValueType: false } when conversion.Operand.Type is { IsReferenceType: false } =>
                Result(new Copy(value) { IsClone = true }, conversion),
            _ => Coerce(value, conversion.Operand.Type, conversion.Type, conversion.Syntax),
        };
    }

    /// <summary>The conversions of a tuple's elements have no operations of their own, and one of them may run code.</summary>
    private Variable? Coerce(Variable? value, ITypeSymbol? from, ITypeSymbol? to, SyntaxNode syntax) =>
        RunsCode(from, to) ? emitter.Value(new Opaque([value], "converted by an operator"), syntax) : value;

    private bool RunsCode(ITypeSymbol? from, ITypeSymbol? to) => (WithoutNullable(from), WithoutNullable(to)) switch
    {
        (INamedTypeSymbol { IsTupleType: true } left, INamedTypeSymbol { IsTupleType: true } right) =>
            left.TupleElements.Zip(right.TupleElements, (a, b) => RunsCode(a.Type, b.Type)).Any(runs => runs),
        ({ } left, { } right) => !SymbolEqualityComparer.Default.Equals(left, right)
            && Code.Program.Main.ClassifyCommonConversion(left, right).MethodSymbol is { } method
            && Library.MeaningOf(method) == Meaning.Unknown,
        _ => false,
    };

    private static ITypeSymbol? WithoutNullable(ITypeSymbol? type) =>
        type is INamedTypeSymbol { ConstructedFrom.SpecialType: SpecialType.System_Nullable_T } nullable ? nullable.TypeArguments[0] : type;

    private Variable? Binary(IBinaryOperation outermost)
    {
        // Long chains lean left, and are walked without recursion.
        var chain = new Stack<IBinaryOperation>();
        for (IOperation link = outermost; link is IBinaryOperation { ConstantValue.HasValue: false } binary; link = binary.LeftOperand)
        {
            chain.Push(binary);
        }

        var left = Evaluate(chain.Peek().LeftOperand);
        foreach (var binary in chain)
        {
            var right = Evaluate(binary.RightOperand);
            if (binary.OperatorKind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals
                && (binary.OperatorMethod is null
                    || (binary.OperatorMethod.IsImplicitlyDeclared && WithoutConversions(binary.RightOperand).ConstantValue.HasValue)))
            {
                Compare(binary, left, right);
                left = null;
            }
            else if (binary.OperatorMethod is { } method)
            {
                left = Apply(new Usage(binary, method, null, [left, right]));
            }
            else if ((left ?? right) is not null || CanFail(binary, binary.IsChecked, binary.OperatorKind))
            {
                left = Result(new Opaque([left, right], "given to an operator"), binary);
            }
        }

        return left;
    }

    private static bool CanFail(IOperation arithmetic, bool isChecked, BinaryOperatorKind kind) =>
        isChecked || kind is BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder
            || arithmetic.Type is { SpecialType: SpecialType.System_Decimal };

    private Variable? Await(IAwaitOperation wait)
    {
        var task = Evaluate(wait.Operation);
        var isModelled = TypeOf(wait.Operation).IsTask() || wait.Operation.Type.Is("System.Runtime.CompilerServices.YieldAwaitable");
        if (task is not null && !isModelled)
        {
            task = emitter.Value(new Opaque([task], "awaited in a way that is not modelled"), wait.Syntax);
        }

        var result = Result(new Join(task, JoinKind.Wait) { Suspends = true }, wait);
        if (wait.Type is { SpecialType: SpecialType.System_Void } && ConditionOf(wait).WhenTrue is { } fact)
        {
            emitter.Emit(fact, wait.Syntax);
        }

        return result;
    }

    private Variable? Subscribe(IEventAssignmentOperation subscription)
    {
        var reference = subscription.EventReference as IEventReferenceOperation;
        var owner = Evaluate(reference is null ? subscription.EventReference : reference.Instance);
        var runsNoCode = reference is { Event: { AddMethod.IsImplicitlyDeclared: true } declared } && !declared.IsOverridable();
        return Effect(new Opaque([runsNoCode ? null : owner, Evaluate(subscription.HandlerValue)], "added to an event"), subscription);
    }
}
