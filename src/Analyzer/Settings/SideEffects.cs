using Microsoft.CodeAnalysis.Operations;

namespace Topology.Analyzer.Settings;

/// <summary>Decides whether code could be left out unnoticed. Whatever is not listed here has an effect.</summary>
internal static class SideEffects
{
    private const int MaxCallDepth = 3;

    public static bool ArePossibleIn(IOperation operation, SourceView source) => !IsHarmless(operation, source, MaxCallDepth);

    private static bool IsHarmless(IOperation? code, SourceView source, int depth) =>
        code is not null && (code.ConstantValue.HasValue || code.DescendantsAndSelf().All(step => IsHarmlessStep(step, source, depth)));

    private static bool IsHarmlessStep(IOperation step, SourceView source, int depth) => step.ConstantValue.HasValue || step switch
    {
        ILocalReferenceOperation or IParameterReferenceOperation or IInstanceReferenceOperation or IArgumentOperation => true,
        IConditionalOperation or ICoalesceOperation or IIsPatternOperation => true,
        IConstantPatternOperation or IRelationalPatternOperation or INegatedPatternOperation or IBinaryPatternOperation => true,
        IBlockOperation or IReturnOperation or IObjectOrCollectionInitializerOperation => true,
        IVariableDeclarationGroupOperation or IVariableDeclarationOperation => true,
        IVariableDeclaratorOperation or IVariableInitializerOperation => true,
        IConversionOperation conversion => conversion.Conversion is { IsImplicit: true, IsUserDefined: false },
        IUnaryOperation unary => unary is { OperatorMethod: null, IsChecked: false, Type.IsValueType: true },
        IBinaryOperation binary => binary is { OperatorMethod: null, IsChecked: false, Type.IsValueType: true }
            && binary.OperatorKind is not (BinaryOperatorKind.Divide or BinaryOperatorKind.Remainder),
        IObjectCreationOperation creation => OptionsObject.IsOptionsType(creation.Type),
        ISimpleAssignmentOperation assignment => assignment.Parent is IObjectOrCollectionInitializerOperation,
        IFieldReferenceOperation reference => !MayRunStaticConstructor(reference.Field),
        IPropertyReferenceOperation reference => IsHarmlessProperty(reference.Property, source, depth),
        IInvocationOperation call => IsHarmlessCall(call.TargetMethod, source, depth),
        _ => false,
    };

    private static bool IsHarmlessProperty(IPropertySymbol property, SourceView source, int depth) => property switch
    {
        { Name: "Length", ContainingType.SpecialType: SpecialType.System_Array or SpecialType.System_String } => true,
        _ when OptionsObject.IsOptionsType(property.ContainingType) => true,
        _ when source.IsAutoProperty(property) => !MayRunStaticConstructor(property),
        _ => IsHarmlessCall(property.GetMethod, source, depth),
    };

    private static bool IsHarmlessCall(IMethodSymbol? method, SourceView source, int depth) =>
        depth > 0
        && source.BodyOf(method) is { } body
        && !MayRunStaticConstructor(method!)
        && IsHarmless(source.Bind(body), source, depth - 1);

    private static bool MayRunStaticConstructor(ISymbol member) =>
        member.IsStatic && member.ContainingType.StaticConstructors.Any(constructor => !constructor.IsImplicitlyDeclared);
}
