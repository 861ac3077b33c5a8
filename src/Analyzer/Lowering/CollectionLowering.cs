using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>Lowers arrays and the platform's collections. The model does not tell elements apart, nor keys from values.</summary>
internal sealed class CollectionLowering(LoweringContext context) : LoweringPart(context)
{
    public bool TryLower(CallSite site, Meaning meaning, out Variable? result)
    {
        var (method, syntax) = (site.Method, site.Syntax);
        result = null;
        switch (meaning)
        {
            case Meaning.NewCollection when site.Operation is IObjectCreationOperation creation
                && creation.Arguments.All(argument => IsInert(argument) || IsSource(argument.Parameter)):
                result = NewCollection([], syntax);
                if (site.IndexOf(IsSource) is >= 0 and var source)
                {
                    PutAll(result, site.Argument(source), syntax);
                }

                return true;
            case Meaning.AddRange:
                Emitter.MayThrow(syntax);
                PutAll(site.Subject, site.Argument(0), syntax);
                return true;
            case Meaning.CopyWith when !method.Parameters.Any(parameter => parameter.Type.Name == "IEqualityComparer"):
                result = NewCollection([], syntax);
                PutAll(result, site.Subject, syntax);
                PutArguments(result, site);
                return true;
            case Meaning.Element:
                Emitter.MayThrow(syntax);
                PutArguments(site.Subject, site);
                PutResultsOfFactories(site);
                var taken = site.Outs.Count > 0 || Carries(method.ReturnType) ? Emitter.Value(new Take(site.Subject), syntax) : null;
                site.Outs.ForEach(storage => storage.Write(taken, null));
                result = Carries(method.ReturnType) ? taken : null;
                return true;
            case Meaning.View when !method.Parameters.Any(parameter => parameter.Type.Is("System.Range")):
                Emitter.MayThrow(syntax);
                result = Result(new Copy(site.Subject) { IsClone = true }, site.Operation);
                return true;
            default:
                return false;
        }
    }

    /// <summary>Lowers <c>[a, .. b]</c>; null if it makes a collection of another kind, or converts a spread's elements.</summary>
    public Variable? TryLowerExpression(IOperation expression)
    {
        static ITypeSymbol? ElementType(ITypeSymbol? type) =>
            type is INamedTypeSymbol { TypeArguments: [var only] } && type.IsPlatform() ? only : (type as IArrayTypeSymbol)?.ElementType;
        bool KeepsElements(IOperation spread) => spread.ChildOperations.ToList() is [var source]
            && SymbolEqualityComparer.Default.Equals(ElementType(WithoutConversions(source).Type), ElementType(expression.Type));

        if (expression is { ChildOperations.Count: 0, Type: INamedTypeSymbol { InstanceConstructors: [var constructor, ..] } }
            && Library.MeaningOf(constructor) == Meaning.NewCollection)
        {
            return NewCollection([], expression.Syntax);
        }

        if (ElementsOf(expression, withSpreads: true) is not { } parts || !parts.Where(IsSpread).All(KeepsElements))
        {
            return null;
        }

        if (!parts.Exists(IsSpread))
        {
            return NewCollection([.. parts.Select(Evaluate)], expression.Syntax);
        }

        var collection = NewCollection([], expression.Syntax);
        foreach (var part in parts)
        {
            if (IsSpread(part))
            {
                Source(part.ChildOperations.First())(element => Emitter.Emit(new Put(collection, element), part.Syntax));
            }
            else
            {
                Emitter.Emit(new Put(collection, Evaluate(part)), part.Syntax);
            }
        }

        return collection;
    }

    private static bool IsSource(IParameterSymbol? parameter) => parameter?.Name is "collection" or "dictionary";

    private static bool IsFactoryArgument(IParameterSymbol parameter) => parameter.Name == "factoryArgument";

    private static bool MayBeChannel(ITypeSymbol type) => type is not INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } named
        || named.IsGenericType || named.SpecialType == SpecialType.System_Object || named.IsCollection();

    private void PutAll(Variable? collection, Variable? sequence, SyntaxNode syntax) =>
        Emitter.Loop(syntax, () => Emitter.Emit(new Put(collection, Enumerators.Next(sequence, syntax)), syntax));

    private void PutArguments(Variable? collection, CallSite site)
    {
        foreach (var parameter in site.Method.Parameters.Skip(site.Method.IsStatic ? 1 : 0))
        {
            if (site.Argument(parameter.Ordinal) is { } element && !TakesFunction(parameter) && !IsFactoryArgument(parameter))
            {
                Emitter.Emit(new Put(collection, element) { MayBeChannel = MayBeChannel(parameter.Type) }, site.Syntax);
            }
        }
    }

    /// <summary><c>GetOrAdd</c> may call its factory once. <c>AddOrUpdate</c> calls its two until it wins a race.</summary>
    private void PutResultsOfFactories(CallSite site)
    {
        var (syntax, key, state) = (site.Syntax, site.Argument(0), site.Argument(site.IndexOf(IsFactoryArgument)));
        Action Run(IParameterSymbol factory) => () =>
        {
            Variable?[] arguments = factory.Name.StartsWith("update", StringComparison.Ordinal)
                ? [key, Emitter.Value(new Take(site.Subject), syntax), state]
                : [key, state];
            Emitter.Emit(new Put(site.Subject, Emitter.Value(new Call(null, site.Argument(factory.Ordinal), arguments), syntax)), syntax);
        };

        var factories = site.Method.Parameters.Where(TakesFunction).Select(Run).ToList();
        if (factories.Count > 0 && site.Method.Name == "GetOrAdd")
        {
            Emitter.Either(syntax, [() => { }, .. factories]);
        }
        else if (factories.Count > 0)
        {
            Emitter.Loop(syntax, () => Emitter.Either(syntax, factories));
        }
    }

    /// <summary>
    /// Evaluates a sequence that is enumerated on the spot, and gives what emits that enumeration for a use of each element.
    /// The operators that lists are commonly made with keep the elements in sight.
    /// </summary>
    private Action<Action<Variable?>> Source(IOperation sequence, SyntaxNode? at = null, bool isAsync = false)
    {
        var syntax = at ?? sequence.Syntax;
        if (WithoutConversions(sequence) is IInvocationOperation { Arguments: [{ Parameter.Ordinal: 0 } first, var second] } call
            && call.TargetMethod.ContainingType.Is("System.Linq.Enumerable")
            && call.TargetMethod.Name is "Append" or "Concat" or "Where" or "Select")
        {
            var elements = Source(first.Value, syntax);
            if (call.TargetMethod.Name == "Concat")
            {
                return elements + Source(second.Value, syntax);
            }

            var operand = Evaluate(second.Value);
            return call.TargetMethod.Name switch
            {
                "Append" => elements + (use => use(operand)),
                "Select" => use => elements(element => use(Emitter.Value(new Call(null, operand, [element]), syntax))),
                _ => use => elements(element =>
                {
                    Emitter.Emit(new Call(null, operand, [element]), syntax);
                    Emitter.Either(syntax, () => { }, () => use(element));
                }),
            };
        }

        var value = Evaluate(sequence);
        return use => Emitter.Loop(syntax, () => use(Enumerators.Next(value, syntax, isAsync)));
    }

    /// <summary>A comparer of the program would see the elements of a new collection.</summary>
    private static bool IsInert(IArgumentOperation argument) =>
        !Carries(argument.Value.Type) || WithoutConversions(argument.Value).Type.Is("System.StringComparer");

    public Variable NewCollection(List<Variable?> elements, SyntaxNode syntax, bool isSized = false)
    {
        var collection = Emitter.Value(new NewCollection { IsEmpty = !isSized }, syntax);
        foreach (var element in elements.OfType<Variable>())
        {
            Emitter.Emit(new Put(collection, element), syntax);
        }

        return collection;
    }

    public Variable NewArray(IArrayCreationOperation creation)
    {
        creation.DimensionSizes.ToList().ForEach(size => Evaluate(size));
        var elements = creation.Initializer?.ElementValues.Select(Evaluate);
        return NewCollection([.. elements ?? []], creation.Syntax, isSized: elements is null);
    }

    /// <summary>Whether a LINQ operator is given no function and no value, and is over when its expression is.</summary>
    public static bool TakesOnlySource(IOperation call, IMethodSymbol method) =>
        call is IInvocationOperation { Instance: null, Arguments: [{ Parameter.Ordinal: 0 }, ..] }
        && method.OriginalDefinition.Parameters.Skip(1)
            .All(parameter => parameter.Type is { SpecialType: SpecialType.System_Int32 } or { Name: nameof(CancellationToken) })
        && (!IsAsync(method) || IsAwaited(call));

    /// <summary>Enumerates the first argument, and gives a collection of its elements or one of them.</summary>
    public Variable Exhaust(List<IOperation> arguments, IMethodSymbol method, IOperation call)
    {
        var (syntax, isAsync) = (call.Syntax, IsAsync(method));
        var elements = Source(arguments[0], syntax, isAsync);
        arguments.Skip(1).ToList().ForEach(argument => Evaluate(argument));
        var copy = NewCollection([], syntax);
        elements(element => Emitter.Emit(new Put(copy, element), syntax));
        var result = Library.MeaningOf(method) == Meaning.Materialize ? copy : Emitter.Value(new Take(copy), syntax);
        return isAsync ? Emitter.Value(new Defer(Deferred.Task, [result]), syntax) : result;
    }

    public Storage Element(IArrayElementReferenceOperation element)
    {
        var array = Evaluate(element.ArrayReference);
        element.Indices.ToList().ForEach(index => Evaluate(index));
        Emitter.MayThrow(element.Syntax);

        // A range gives a part of the array, and a reference to an element can store another.
        return element.Indices is [{ Type.Name: "Range" }] || element.Syntax.IsTakenByReference(orOut: false)
            ? Storages.Unseen([array], "put in an array", element)
            : new(() => Result(new Take(array), element), (value, _) => Emitter.Emit(new Put(array, value), element.Syntax));
    }
}
