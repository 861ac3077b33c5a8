using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

// Arrays and the platform's collections. All the elements of one are alike, and so are keys and values.
internal sealed partial class OperationLowering
{
    private bool TryApplyCollection(Usage usage, Meaning meaning, out Variable? result)
    {
        var (method, syntax) = (usage.Method, usage.Syntax);
        var given = usage.Arguments.Skip(method.IsStatic ? 1 : 0).OfType<Variable>().ToList();
        result = null;
        switch (meaning)
        {
            case Meaning.NewCollection when usage.Operation is IObjectCreationOperation creation && creation.Arguments.All(IsInert):
                result = NewCollection([], syntax);
                return true;
            case Meaning.Element when !method.Parameters.Any(TakesFunction):
                emitter.MayThrow(syntax);
                given.ForEach(element => emitter.Emit(new Put(usage.Subject, element), syntax));
                var taken = usage.Outs.Count > 0 || Carries(method.ReturnType) ? emitter.Value(new Take(usage.Subject), syntax) : null;
                usage.Outs.ForEach(storage => storage.Write(taken, null));
                result = Carries(method.ReturnType) ? taken : null;
                return true;
            case Meaning.View when !method.Parameters.Any(parameter => parameter.Type.Is("System.Range")):
                emitter.MayThrow(syntax);
                result = Result(new Copy(usage.Subject) { IsClone = true }, usage.Operation);
                return true;
            default:
                return false;
        }
    }

    /// <summary>A comparer would see the elements of a new collection, and a source would share them.</summary>
    private static bool IsInert(IArgumentOperation argument) =>
        !Carries(argument.Value.Type) || WithoutConversions(argument.Value).Type.Is("System.StringComparer");

    private Variable NewCollection(List<Variable?> elements, SyntaxNode syntax)
    {
        var collection = emitter.Value(new NewCollection(), syntax);
        foreach (var element in elements.OfType<Variable>())
        {
            emitter.Emit(new Put(collection, element), syntax);
        }

        return collection;
    }

    private Variable NewArray(IArrayCreationOperation creation)
    {
        creation.DimensionSizes.ToList().ForEach(size => Evaluate(size));
        return NewCollection([.. creation.Initializer?.ElementValues.Select(Evaluate) ?? []], creation.Syntax);
    }

    /// <summary>Whether a LINQ operator is given no function and no value, and is over when its expression is.</summary>
    private static bool TakesOnlySource(IOperation call, IMethodSymbol method) =>
        call is IInvocationOperation { Instance: null, Arguments: [{ Parameter.Ordinal: 0 }, ..] }
        && method.OriginalDefinition.Parameters.Skip(1)
            .All(parameter => parameter.Type is { SpecialType: SpecialType.System_Int32 } or { Name: nameof(CancellationToken) })
        && (!IsAsync(method) || IsAwaited(call));

    private static bool IsAsync(IMethodSymbol method) => method.Name.EndsWith("Async", StringComparison.Ordinal);

    /// <summary>Enumerates the first argument, and gives a collection of its elements or one of them.</summary>
    private Variable Exhaust(List<IOperation> arguments, IMethodSymbol method, IOperation call)
    {
        var (sequence, syntax, isAsync) = (arguments.ConvertAll(Evaluate)[0], call.Syntax, IsAsync(method));
        var copy = NewCollection([], syntax);
        emitter.Loop(syntax, () => emitter.Emit(new Put(copy, Next(sequence, syntax, isAsync)), syntax));
        var result = Library.MeaningOf(method) == Meaning.Materialize ? copy : emitter.Value(new Take(copy), syntax);
        return isAsync ? emitter.Value(new Defer(Deferred.Task, [result]), syntax) : result;
    }

    private Storage Element(IArrayElementReferenceOperation element)
    {
        var array = Evaluate(element.ArrayReference);
        element.Indices.ToList().ForEach(index => Evaluate(index));
        emitter.MayThrow(element.Syntax);

        // A range gives a part of the array, and a reference to an element can store another.
        return element.Indices is [{ Type.Name: "Range" }] || element.Syntax.IsTakenByReference(orOut: false)
            ? Unseen([array], "put in an array", element)
            : new(() => Result(new Take(array), element), (value, _) => emitter.Emit(new Put(array, value), element.Syntax));
    }
}
