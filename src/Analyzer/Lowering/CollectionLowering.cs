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
        var given = site.Arguments.Skip(method.IsStatic ? 1 : 0).OfType<Variable>().ToList();
        result = null;
        switch (meaning)
        {
            case Meaning.NewCollection when site.Operation is IObjectCreationOperation creation && creation.Arguments.All(IsInert):
                result = NewCollection([], syntax);
                return true;
            case Meaning.Element when !method.Parameters.Any(TakesFunction):
                Emitter.MayThrow(syntax);
                given.ForEach(element => Emitter.Emit(new Put(site.Subject, element), syntax));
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

    /// <summary>A comparer would see the elements of a new collection, and a source would share them.</summary>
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
        return NewCollection([.. creation.Initializer?.ElementValues.Select(Evaluate) ?? []], creation.Syntax, creation.Initializer is null);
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
        var (sequence, syntax, isAsync) = (arguments.ConvertAll(Evaluate)[0], call.Syntax, IsAsync(method));
        var copy = NewCollection([], syntax);
        Emitter.Loop(syntax, () => Emitter.Emit(new Put(copy, Enumerators.Next(sequence, syntax, isAsync)), syntax));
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
