using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

// Reading and writing variables, fields, properties and the captures of Roslyn's graphs.
internal sealed partial class OperationLowering
{
    private readonly Dictionary<CaptureId, Variable> _captured = [];
    private readonly Dictionary<(CaptureId, FinallyCopy?), Storage> _capturedStorage = [];
    private HashSet<CaptureId>? _assignedCaptures;
    private ILookup<CaptureId, IFlowCaptureOperation>? _definitions;

    /// <summary>Something that can be assigned, with its receiver and indexes already evaluated.</summary>
    /// <param name="Write">Takes the value and, if it is a constant number, that number.</param>
    private sealed record Storage(Func<Variable?> Read, Action<Variable?, long?> Write)
    {
        public Variable? Object { get; init; }

        public Field? Field { get; init; }
    }

    private Variable? Read(IOperation reference)
    {
        var storage = Locate(reference);
        var value = storage.Read();
        if (reference.Syntax.IsTakenByReference() || MayBeRefReceiver(reference)
            || (reference.Parent is IArgumentOperation { Parameter: { } parameter } && MayKeepReference(parameter)))
        {
            Alias(reference, storage);
        }

        if (storage.Field is { } flag && reference.Type.IsBoolean())
        {
            _conditions[reference] = new(null, new Pass(storage.Object, flag, 0, null) { IsAtomic = false });
        }

        if (value is not null && storage.Field is { Symbol: IFieldSymbol { IsReadOnly: false } or IPropertySymbol { SetMethod: not null } })
        {
            _flags[value] = storage;
        }

        return value is not null && _taskLists.Contains(value) ? Forget(value, reference) : value;
    }

    /// <summary>An extension can take a value by reference. In a block, or unresolved, it has no argument that shows it.</summary>
    private static bool MayBeRefReceiver(IOperation value) => value.Type is { IsReferenceType: false } && value.Parent switch
    {
        IInvocationOperation call => call.Instance == value && call.TargetMethod.IsInExtensionBlock(),
        IPropertyReferenceOperation access => access.Instance == value && access.Property.IsInExtensionBlock(),
        IInvalidOperation or { Kind: OperationKind.None } =>
            value.Syntax.Parent is MemberAccessExpressionSyntax member && member.Expression == value.Syntax,
        _ => false,
    };

    private static bool MayKeepReference(IParameterSymbol parameter) => parameter.RefKind switch
    {
        RefKind.None => false,
        RefKind.Ref => true,
        _ => parameter.ContainingSymbol is IMethodSymbol method
            && (method.ReturnsByRefReadonly || method.ReturnType.IsRefLikeType || method.ContainingType.IsRefLikeType),
    };

    /// <summary>A reference to the storage lives on, so it can be read and written unseen.</summary>
    private void Alias(IOperation reference, Storage storage)
    {
        switch (reference)
        {
            case ILocalReferenceOperation local when storage.Field is null:
                unit.Alias(local.Local);
                break;
            case IParameterReferenceOperation parameter when storage.Field is null:
                unit.Alias(parameter.Parameter);
                break;
            default:
                storage.Write(null, null);
                break;
        }
    }

    private Variable? Assign(ISimpleAssignmentOperation assignment)
    {
        if (assignment.Target is ILocalReferenceOperation { Local: var local } && IsTaskList(local))
        {
            unit.Account(assignment.Target.Syntax);
            return Effect(new Copy(EvaluateTasks(assignment.Value)) { Target = unit.Variable(local) }, assignment);
        }

        var storage = Locate(assignment.Target);
        var value = Evaluate(assignment.Value);
        storage.Write(value, NumberOf(assignment.Value));
        NoteTest(assignment);
        return value;
    }

    private Variable? Update(IOperation update, IOperation target, IOperation? operand)
    {
        var storage = Locate(target);
        Variable?[] inputs = [storage.Read(), Evaluate(operand)];
        var canFail = update is ICompoundAssignmentOperation compound
            ? CanFail(update, compound.IsChecked, compound.OperatorKind)
            : CanFail(update, ((IIncrementOrDecrementOperation)update).IsChecked, BinaryOperatorKind.Add);
        var result = inputs is [null, null] && !canFail ? null : Result(new Opaque(inputs, "given to an operator"), update);
        storage.Write(result, null);
        return result;
    }

    private Storage Locate(IOperation target)
    {
        var syntax = target.Syntax;
        unit.Account(syntax);
        switch (target)
        {
            case IDeclarationExpressionOperation declaration:
                return Locate(declaration.Expression);
            case IDiscardOperation:
                return new(() => null, (_, _) => { });
            case ILocalReferenceOperation { Local: var local } when unit.FlagOf(local) is { } flag:
                return Flag(unit.Variable(local), flag, target);
            case ILocalReferenceOperation local:
                return Named(local.Local, target.Type, syntax);
            case IParameterReferenceOperation { Parameter: var parameter }:
                return parameter.ContainingType is { IsRecord: false } && Code.Fields.Of(parameter) is { } captured
                    ? Member(unit.Root.This, captured, target)
                    : Named(parameter, target.Type, syntax);
            case IFieldReferenceOperation { Field: var field } reference:
                var owner = Evaluate(reference.Instance);
                return Code.Fields.Of(field) is { } known
                    ? Member(owner, known, target)
                    : Unseen([field.ContainingType.IsTupleType ? owner : null], $"stored in {field.Name}", target);
            case IPropertyReferenceOperation reference:
                return Property(reference);
            case IEventReferenceOperation reference:
                Evaluate(reference.Instance);
                return Unseen([], "added to an event", target);
            case IFlowCaptureReferenceOperation reference:
                return Captured(reference);
            case IArrayElementReferenceOperation element:
                return Element(element);
            default:
                return Unseen([Evaluate(target)], "stored through a reference", target);
        }
    }

    private Storage Named(ISymbol symbol, ITypeSymbol? type, SyntaxNode syntax)
    {
        if (!Carries(type))
        {
            return new(() => null, (_, _) => { });
        }

        var variable = unit.Variable(symbol);
        return new(() => emitter.Value(new Copy(variable), syntax), (value, _) =>
        {
            if (symbol is IParameterSymbol { RefKind: not RefKind.None })
            {
                emitter.Escape([value], $"returned through the parameter {symbol.Name}", syntax);
            }

            emitter.Emit(new Copy(value) { Target = variable }, syntax);
        });
    }

    private Storage Flag(Variable local, Field flag, IOperation reference)
    {
        if (reference is ILocalReferenceOperation { IsDeclaration: true })
        {
            emitter.Emit(new Copy(emitter.Value(new Allocate(null), reference.Syntax)) { Target = local }, reference.Syntax);
        }

        return Member(emitter.Value(new Copy(local), reference.Syntax), flag, reference);
    }

    private Storage Member(Variable? owner, Field field, IOperation reference)
    {
        void Write(Variable? value, long? number) =>
            emitter.Emit(new Store(owner, field, value) { Constant = number, IsInitializer = IsInitialized(reference) }, reference.Syntax);
        return new(() => Result(new Load(owner, field), reference), Write) { Object = owner, Field = field };
    }

    private bool IsInitialized(IOperation reference) => reference is ILocalReferenceOperation { IsDeclaration: true }
        || (graph.OriginalOperation is ISymbolInitializerOperation initializer && reference.Syntax == initializer.Syntax);

    private Storage Unseen(Variable?[] owners, string reason, IOperation reference) => new(
        () => Result(new Opaque(owners, reason), reference),
        (value, _) => emitter.Emit(new Opaque([.. owners, value], reason), reference.Syntax));

    private Storage Property(IPropertyReferenceOperation reference)
    {
        var property = reference.Property;
        var owner = Evaluate(reference.Instance);
        var isVirtual = property.IsOverridable() && reference.Instance?.Syntax is not BaseExpressionSyntax;
        if (property.ContainingType.IsAnonymousType)
        {
            return Member(owner, Code.Fields.Element(property.Name), reference);
        }

        Variable?[] indexes = [.. Arguments(reference.Arguments, property.Parameters.Length, [])];
        var accessors = property.SelfAndOverridden().ToList();
        var getter = accessors.Find(declared => declared.GetMethod is not null)?.GetMethod;
        var setter = IsInitialized(reference) ? null : accessors.Find(declared => declared.SetMethod is not null)?.SetMethod;
        var backing = Code.Fields.IsAuto(property)
            ? Member(owner, Code.Fields.Of(property), reference)
            : Unseen([owner], $"stored in {property.Name}", reference);
        if (backing.Field is not null && !isVirtual)
        {
            return backing;
        }

        Variable? Call(IMethodSymbol accessor, Variable?[] arguments) =>
            Apply(new Usage(reference, accessor, owner, arguments) { IsVirtual = isVirtual });
        return new(
            getter is null ? backing.Read : () => Call(getter, indexes),
            setter is null ? backing.Write : (value, _) => Call(setter, [.. indexes, value]));
    }

    private Variable? Capture(IFlowCaptureOperation capture)
    {
        // Roslyn captures the target of an assignment whose value branches. That is storage, not a value.
        _assignedCaptures ??= [.. Everything().OfType<IFlowCaptureReferenceOperation>().Where(IsAssigned).Select(use => use.Id)];
        if (_assignedCaptures.Contains(capture.Id) && Definitions(capture.Id) == 1)
        {
            var storage = _capturedStorage[(capture.Id, Copy)] = Locate(capture.Value);
            if (capture.Value.Syntax.IsTakenByReference(orOut: false))
            {
                Alias(capture.Value, storage);
            }

            return null;
        }

        var value = Evaluate(capture.Value);
        if (Carries(capture.Value.Type))
        {
            var target = CaptureVariable(capture.Id, capture.Value.Type);
            emitter.Emit(new Copy(value) { Target = target }, capture.Syntax);
            if (value is not null && _flags.TryGetValue(value, out var flag) && Definitions(capture.Id) == 1)
            {
                _flags[target] = flag;
            }

            if (value is not null && _enumerators.TryGetValue(value, out var current))
            {
                _enumerators[target] = current;
            }
        }

        return null;
    }

    private Storage Captured(IFlowCaptureReferenceOperation reference)
    {
        for (var copy = Copy; ; copy = copy.Outer)
        {
            if (_capturedStorage.Find((reference.Id, copy)) is { } storage)
            {
                return storage;
            }

            if (copy is null)
            {
                Variable? Value() => Carries(reference.Type) ? CaptureVariable(reference.Id, reference.Type) : null;
                return Unseen([], "stored through a reference", reference) with { Read = Value };
            }
        }
    }

    private int Definitions(CaptureId id) =>
        (_definitions ??= Everything().OfType<IFlowCaptureOperation>().ToLookup(capture => capture.Id))[id].Count();

    private Variable CaptureVariable(CaptureId id, ITypeSymbol? type) => _captured.GetOrAdd(id, _ => emitter.Temporary(type: type));

    private static bool IsAssigned(IOperation operation) => operation.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == operation,
        IIncrementOrDecrementOperation or IArgumentOperation { Parameter.RefKind: RefKind.Ref or RefKind.Out } => true,
        ITupleOperation or IDeclarationExpressionOperation => IsAssigned(operation.Parent),
        _ => MayBeRefReceiver(operation),
    };

    private IEnumerable<IOperation> Everything() =>
        graph.Blocks.SelectMany(block => block.Operations.Append(block.BranchValue))
            .SelectMany(operation => operation.DescendantsAndSelf());

    private static long? NumberOf(IOperation operation) => operation.ConstantValue.Value switch
    {
        bool truth => truth ? 1 : 0,
        (sbyte or byte or short or ushort or int or uint or long) and IConvertible number => number.ToInt64(null),
        _ => null,
    };
}
