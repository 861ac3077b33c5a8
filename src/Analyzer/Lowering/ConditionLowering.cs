using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>Finds what a branch learns from its test: that a task is complete, a lock is held or a run-once guard is passed.</summary>
internal sealed class ConditionLowering(LoweringContext context) : LoweringPart(context)
{
    private readonly Dictionary<IOperation, Condition> _conditions = [];

    /// <summary>For each atomic exchange, what it means if the old value equals a given one.</summary>
    private readonly Dictionary<IOperation, Func<long, Condition>> _exchanges = [];

    /// <summary>The variables loaded from fields that can change, which may be null until something has started.</summary>
    private readonly Dictionary<Variable, Storage> _flags = [];

    private readonly Dictionary<SyntaxNode, IOperation> _justAssigned = [];

    /// <summary>Notes what the operation's result says when a branch tests it.</summary>
    public void Note(IOperation operation, Condition condition) => _conditions[operation] = condition;

    /// <summary>Notes that the value was loaded from a field that can change.</summary>
    public void NoteLoad(Variable value, Storage field) => _flags[value] = field;

    /// <summary>If the source was loaded from a field that can change, notes that the target was too.</summary>
    public void NoteCopy(Variable source, Variable target)
    {
        if (_flags.TryGetValue(source, out var field))
        {
            _flags[target] = field;
        }
    }

    /// <summary>Emits a branch's test.</summary>
    public Condition Test(IOperation test)
    {
        switch (test)
        {
            case IIsNullOperation { Operand: { Type: { } type } resource } when Code.Owns(type) && resource.Syntax.IsDisposedByUsing():
                return new(new NoObject(Evaluate(resource)), null);
            case IIsNullOperation { Operand: var operand }:
                return IfNull(Evaluate(operand), operand.Type);
            case IIsPatternOperation { Value: var value, Pattern: var pattern } when ConstantOf(pattern, out var negated).IsNull():
                var absent = IfNull(Evaluate(value), value.Type);
                return negated ? absent.Negated : absent;
            case IIsPatternOperation { Value: { Type.IsReferenceType: true } value, Pattern: var pattern }
                when AsksOnlyForValue(pattern, value):
                var input = Evaluate(value);
                Patterns.Match(pattern, input);
                return IfNull(input, value.Type).Negated;
            default:
                Evaluate(test);
                return ConditionOf(test);
        }
    }

    /// <summary>Whether it is <c>{ } name</c>, which fails only for null.</summary>
    private static bool AsksOnlyForValue(IPatternOperation pattern, IOperation value) =>
        pattern is IRecursivePatternOperation { PropertySubpatterns: [], DeconstructionSubpatterns: [], DeconstructSymbol: null } any
        && SymbolEqualityComparer.Default.Equals(any.MatchedType, value.Type);

    private Condition IfNull(Variable? value, ITypeSymbol? type) => value switch
    {
        not null when _flags.Find(value) is { } flag => new(new Pass(flag.Object, flag.Field!, 0, null) { IsAtomic = false }, null),
        _ => type.IsJoinable() ? new(new Join(value, JoinKind.Absent), null) : default,
    };

    /// <summary>What an expression that has been evaluated says when it is true, and when it is false.</summary>
    public Condition ConditionOf(IOperation test) => Original(test) switch
    {
        IUnaryOperation { OperatorKind: UnaryOperatorKind.Not, OperatorMethod: null } not => ConditionOf(not.Operand).Negated,
        IAwaitOperation wait => ConditionOf(wait.Operation),
        IInvocationOperation { Instance: { } task, Arguments: [{ Value.Type.SpecialType: SpecialType.System_Boolean }] } call
            when Library.MeaningOf(call.TargetMethod) == Meaning.ConfigureAwait => ConditionOf(task),
        IIsPatternOperation match when ConstantOf(match.Pattern, out var negated) is { } constant =>
            negated ? Equal(match.Value, constant).Negated : Equal(match.Value, constant),
        var value when _exchanges.TryGetValue(value, out var exchange) => exchange(1),
        var value => _conditions.TryGetValue(value, out var known) ? known : default,
    };

    private IOperation Original(IOperation value) => value is ILocalReferenceOperation ? _justAssigned.Find(value.Syntax) ?? value : value;

    /// <summary>Lets the test that directly follows a local's declaration stand for its value. Two would pass a guard twice.</summary>
    public void NoteTest(ISimpleAssignmentOperation assignment)
    {
        if (!Carries(assignment.Type)
            && assignment.Syntax is VariableDeclaratorSyntax { Parent: VariableDeclarationSyntax { Variables.Count: 1 } declaration } local
            && declaration.Parent is LocalDeclarationStatementSyntax statement
            && statement.GetLastToken().GetNextToken().Parent is IfStatementSyntax test && statement.IsSiblingOf(test)
            && test.Condition.DescendantTokens().First(token => token.Text is not ("(" or "!")).Parent is IdentifierNameSyntax read
            && read.Identifier.ValueText == local.Identifier.ValueText)
        {
            _justAssigned[read] = assignment.Value;
        }
    }

    private static IOperation? ConstantOf(IPatternOperation pattern, out bool negated)
    {
        negated = pattern is INegatedPatternOperation;
        return ((pattern as INegatedPatternOperation)?.Pattern ?? pattern) is IConstantPatternOperation constant ? constant.Value : null;
    }

    public void Compare(IBinaryOperation comparison, Variable? left, Variable? right)
    {
        var (first, second) = (WithoutConversions(comparison.LeftOperand), WithoutConversions(comparison.RightOperand));
        var equal = (first.Type.IsJoinable(), second.Type.IsJoinable()) switch
        {
            _ when second.IsNull() => IfNull(left, first.Type),
            _ when first.IsNull() => IfNull(right, second.Type),
            (true, true) => new Condition(new Same(left, right), new Differ(left, right)),
            _ => first.ConstantValue.HasValue ? Equal(second, first) : Equal(first, second),
        };
        _conditions[comparison] = comparison.OperatorKind == BinaryOperatorKind.Equals ? equal : equal.Negated;
    }

    private Condition Equal(IOperation value, IOperation constant) => NumberOf(constant) switch
    {
        null => default,
        { } number when _exchanges.TryGetValue(Original(value), out var exchange) => exchange(number),
        _ when !value.Type.IsBoolean() => default,
        var number => number == 0 ? ConditionOf(value).Negated : ConditionOf(value),
    };

    public bool IsFlag(IOperation storage) =>
        storage is IFieldReferenceOperation || (storage is ILocalReferenceOperation { Local: var local } && Unit.FlagOf(local) is not null);

    /// <summary>Lowers a volatile or interlocked access to a field, whose arguments are in order.</summary>
    public Variable? Exchange(IOperation operation, Meaning meaning, List<IOperation> arguments)
    {
        var storage = Storages.Locate(arguments[0]);
        var values = arguments.Skip(1).Select(Evaluate).ToList();
        var old = meaning == Meaning.VolatileWrite ? null : storage.Read();
        if (meaning == Meaning.VolatileRead)
        {
            return old;
        }

        if (meaning == Meaning.Increment)
        {
            // A counter comes round to each value again, so it is never a guard that can be trusted.
            storage.Write(null, null);
            _exchanges[operation] = seen => new(storage.Field is { } counter ? new Pass(storage.Object, counter, seen, null) : null, null);
            return null;
        }

        var number = NumberOf(arguments[1]);
        storage.Write(values[0], number);
        if (meaning == Meaning.CompareExchange && Emitter.Tail.Instruction is Store store)
        {
            Emitter.Tail.Instruction = store with { IsConditional = true };
        }

        var comparand = meaning == Meaning.CompareExchange ? NumberOf(arguments[2]) : null;
        if (storage.Field is { } field && number is { } written && (meaning == Meaning.Exchange || comparand is not null))
        {
            _exchanges[operation] = seen => seen switch
            {
                _ when seen != written && seen == (comparand ?? seen) => new(new Pass(storage.Object, field, seen, null), null),
                _ when seen == written && written != 0 && comparand is null or 0 => new(null, new Pass(storage.Object, field, 0, written)),
                _ => default,
            };
        }

        return old;
    }
}
