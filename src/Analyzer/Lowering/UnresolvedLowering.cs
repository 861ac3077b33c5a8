using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.FlowAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>Lowers code that does not compile, or that the compiler has no operation for.</summary>
internal sealed class UnresolvedLowering(LoweringContext context) : LoweringPart(context)
{
    private const string InUnresolvedCode = "used in code that does not compile";

    private readonly Dictionary<SyntaxNode, Variable> _failedLoops = [];
    private bool _inUnresolved;

    public Variable? Lower(IOperation operation)
    {
        if (Recover(operation) is { } method)
        {
            return Call(operation, method);
        }

        if (operation is { IsImplicit: true, Syntax.Parent: CommonForEachStatementSyntax loop } && loop.Expression == operation.Syntax
            && operation.ChildOperations.Count == 1)
        {
            return Enumerate(operation, loop);
        }

        if (operation.Syntax is GotoStatementSyntax)
        {
            Unit.Root.Defect = "has a jump to a place that is not known";
        }

        var outermost = !_inUnresolved && !operation.IsImplicit;
        _inUnresolved |= outermost;
        var inputs = operation.ChildOperations.Select(Evaluate).ToList();
        if (outermost)
        {
            _inUnresolved = false;
            inputs.AddRange(Unaccounted(operation));
        }

        if (Frameworks.TryLowerUnresolved(operation, inputs, out var lowered))
        {
            return lowered;
        }

        var result = Result(new Opaque(inputs, InUnresolvedCode) { Reflects = true }, operation);
        if (operation.Syntax is ConstructorInitializerSyntax or PrimaryConstructorBaseTypeSyntax)
        {
            ChainToAny(operation.Syntax);
        }

        return result;
    }

    /// <summary>A <c>this(…)</c> or <c>base(…)</c> that fails still runs some constructor. Its arguments have escaped.</summary>
    private void ChainToAny(SyntaxNode initializer)
    {
        var own = Unit.Root.Method;
        var type = initializer.IsKind(SyntaxKind.ThisConstructorInitializer) ? own.ContainingType : own.ContainingType.BaseType;
        var count = initializer.ChildNodes().OfType<ArgumentListSyntax>().Sum(list => list.Arguments.Count);
        var calls =
            from constructor in type?.InstanceConstructors.ToList() ?? []
            where !constructor.Same(own) && constructor.Accepts(count)
            select new Action(() => Emitter.Emit(new Call(Calls.CalleeOf(constructor, false), Unit.Root.This, []), initializer));
        Emitter.Either(initializer, calls.DefaultIfEmpty(() => Emitter.Escape([Unit.Root.This], InUnresolvedCode, initializer)));
    }

    /// <summary>
    /// A foreach over elements of an unresolved type is three failed operations: one on the collection, then a
    /// test and an element, both of an empty operand. Nothing is disposed of, so only messages are followed.
    /// </summary>
    private Variable? Enumerate(IOperation part, CommonForEachStatementSyntax loop)
    {
        var operand = part.ChildOperations.First();
        if (operand is not IInvalidOperation { IsImplicit: true, ChildOperations.Count: 0 })
        {
            var collection = Evaluate(operand);
            if (Emitter.Tail.Instruction is not Defer { Kind: Deferred.Messages } messages || messages.Target != collection)
            {
                return Result(new Opaque([collection], InUnresolvedCode) { Reflects = true }, part);
            }

            Enumerators.Begin(_failedLoops[loop] = collection!);
            return null;
        }

        return _failedLoops.Find(loop) switch
        {
            null when loop.AwaitKeyword.RawKind != 0 => Effect(new Join(null, JoinKind.Wait) { Suspends = true }, part),
            null => null,
            var messages when Carries(part.Type) => Emitter.Value(new Copy(Enumerators.CurrentOf(messages)), part.Syntax),
            var messages =>
                Effect(new Advance(messages, Disposes: false) { Target = Enumerators.CurrentOf(messages), Suspends = true }, part),
        };
    }

    public ITypeSymbol? TypeOf(IOperation operation) =>
        Recover(operation) is { } method && !method.IsConstructor() ? method.ReturnType : operation.Type;

    /// <summary>
    /// The method that a failed call means, if there is no doubt of it. One unresolved type among the arguments,
    /// or one error in a lambda, fails a call.
    /// </summary>
    private IMethodSymbol? Recover(IOperation operation)
    {
        if (operation is not IInvalidOperation { IsImplicit: false } || ArgumentsOf(operation.Syntax) is not { } arguments
            || arguments.Any(argument => argument.NameColon is not null || argument.RefKindKeyword.IsKind(SyntaxKind.RefKeyword)
                || OperandAt(operation, argument) is null))
        {
            return null;
        }

        var info = Code.Model(operation.Syntax.SyntaxTree).GetSymbolInfo(operation.Syntax, Code.Cancellation);
        IEnumerable<ISymbol> candidates = info switch
        {
            { Symbol: { } symbol } => new[] { symbol },
            { CandidateReason: CandidateReason.OverloadResolutionFailure } => info.CandidateSymbols,
            _ => TaskAdapters(operation),
        };
        var fitting = candidates.OfType<IMethodSymbol>()
            .Where(method => method.ReducedFrom is null && Fits(method, operation, arguments))
            .ToList();
        var isAsync = arguments is [{ Expression: AnonymousFunctionExpressionSyntax { AsyncKeyword.RawKind: not 0 } }, ..];
        return fitting switch
        {
            [var only] => only,
            [var first, ..] when Library.MeaningOf(first) == Meaning.Run => fitting.Find(run => ReturnsTask(run.Parameters[0]) == isAsync),
            [var first, ..] when CreationSites.FamilyOf(first) is not null || Library.MeaningOf(first) == Meaning.Spawn => first,
            _ => null,
        };
    }

    /// <summary>The members that are called on the task of a call that failed, and so fail with it.</summary>
    private IEnumerable<ISymbol> TaskAdapters(IOperation call) =>
        call.Syntax is InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access }
        && access.Name.Identifier.ValueText is ("ConfigureAwait" or "AsTask") and var name
        && OperandAt(call, access.Expression) is { } receiver && TypeOf(receiver) is { } type && type.IsTask()
            ? type.GetMembers(name)
            : Enumerable.Empty<ISymbol>();

    private bool Fits(IMethodSymbol method, IOperation call, SeparatedSyntaxList<ArgumentSyntax> arguments) =>
        arguments.Count <= method.Parameters.Length
        && (method.IsStatic || call.Syntax is not InvocationExpressionSyntax { Expression: not SimpleNameSyntax }
            || call.ChildOperations.Count > arguments.Count)
        && method.Parameters.Skip(arguments.Count).All(parameter => parameter.IsOptional)
        && arguments.Zip(method.Parameters, (argument, parameter) => Fits(argument, OperandAt(call, argument)!, parameter))
        .All(fits => fits);

    private bool Fits(ArgumentSyntax argument, IOperation operand, IParameterSymbol parameter) =>
        parameter is { IsParams: false, RefKind: RefKind.None or RefKind.Out or RefKind.In }
        && argument.RefKindKeyword.IsKind(SyntaxKind.OutKeyword) == (parameter.RefKind == RefKind.Out)
        && MayConvert(argument.Expression, operand.Type, parameter.Type)
        && !Expressions.RunsCode(operand.Type, parameter.Type);

    /// <summary>False if the argument would not fit, whatever the unresolved types in it turned out to be.</summary>
    private bool MayConvert(ExpressionSyntax argument, ITypeSymbol? from, ITypeSymbol to)
    {
        static bool IsOpen(ITypeSymbol type) => type.TypeKind is TypeKind.Error or TypeKind.TypeParameter;
        if (argument is AnonymousFunctionExpressionSyntax)
        {
            return to is { TypeKind: TypeKind.Delegate } or { SpecialType: SpecialType.System_Object } || IsOpen(to);
        }

        return from is null || IsOpen(from) || IsOpen(to)
            || Code.Model(argument.SyntaxTree).ClassifyConversion(argument, to).IsImplicit
            || (from as INamedTypeSymbol).SelfAndBases().Concat(from.AllInterfaces).Any(parent => IsOpen(parent) || parent.Same(to))
            || (from.TypeKind, to.TypeKind) is (TypeKind.Array, TypeKind.Array);
    }

    private Variable? Call(IOperation call, IMethodSymbol method)
    {
        var operands = ArgumentsOf(call.Syntax)!.Value.Select(argument => OperandAt(call, argument)!).ToList();
        var instance = method.IsStatic || method.IsConstructor() || method.MethodKind == MethodKind.LocalFunction
            ? null
            : call.ChildOperations.Except(operands).FirstOrDefault();

        // The receiver of a method group that did not resolve is wrapped in an operation for the group.
        if (instance is { Kind: OperationKind.None or OperationKind.Invalid } && method.MethodKind != MethodKind.DelegateInvoke
            && instance.Syntax == (call.Syntax as InvocationExpressionSyntax)?.Expression)
        {
            instance = instance.ChildOperations.FirstOrDefault();
        }

        var receiver = instance is null && !method.IsStatic && call.Syntax is InvocationExpressionSyntax { Expression: SimpleNameSyntax }
            && method.MethodKind == MethodKind.Ordinary
            ? Unit.Root.This
            : Evaluate(instance);
        var outs = new List<Storage>();
        var values = operands.Select((operand, index) =>
        {
            if (method.Parameters[index].RefKind != RefKind.Out)
            {
                return Evaluate(operand);
            }

            outs.Add(Calls.Out(operand));
            return null;
        }).ToList();
        var isVirtual = method.IsOverridable() && instance?.Syntax is not BaseExpressionSyntax;
        return Calls.Apply(new CallSite(call, method, receiver, values) { IsVirtual = isVirtual, Outs = outs });
    }

    private static SeparatedSyntaxList<ArgumentSyntax>? ArgumentsOf(SyntaxNode syntax) =>
        ((syntax as InvocationExpressionSyntax)?.ArgumentList
            ?? (syntax as ObjectCreationExpressionSyntax is { Initializer: null } creation ? creation.ArgumentList : null))?.Arguments;

    private static IOperation? OperandAt(IOperation call, SyntaxNode syntax) =>
        call.ChildOperations.Where(child => syntax.Span.Contains(child.Syntax.Span)).ToList() is [var only] ? only : null;

    /// <summary>Error recovery drops operands, so whatever the text names and no operation accounts for is an operand too.</summary>
    public IEnumerable<Variable?> Unaccounted(IOperation operation)
    {
        var accounted = new HashSet<SyntaxNode>(operation.Descendants().Select(inner => inner switch
        {
            IInvocationOperation { Syntax: InvocationExpressionSyntax call } => call.Expression as SimpleNameSyntax,
            IInstanceReferenceOperation { IsImplicit: true } => null,
            ILocalReferenceOperation or IParameterReferenceOperation or IMemberReferenceOperation or IInstanceReferenceOperation =>
                inner.Syntax is SimpleNameSyntax or InstanceExpressionSyntax ? inner.Syntax : null,
            IFlowAnonymousFunctionOperation or IFlowCaptureReferenceOperation => inner.Syntax,
            _ => null,
        }).OfType<SyntaxNode>());
        var model = Code.Model(operation.Syntax.SyntaxTree);
        bool IsLeft(SyntaxNode inner) => !accounted.Contains(inner);
        foreach (var node in operation.Syntax.DescendantNodesAndSelf(IsLeft).Where(IsLeft))
        {
            if (node is InstanceExpressionSyntax)
            {
                yield return Unit.Root.This;
            }
            else if (node is SimpleNameSyntax name && name.StandsAlone())
            {
                foreach (var symbol in model.LookupSymbols(name.SpanStart, name: name.Identifier.ValueText))
                {
                    yield return Mention(symbol, name);
                }
            }
        }
    }

    private Variable? Mention(ISymbol symbol, SyntaxNode syntax)
    {
        switch (symbol)
        {
            case IParameterSymbol parameter when Code.Fields.Of(parameter) is not null:
                return Unit.Root.This;
            case IMethodSymbol { MethodKind: MethodKind.LocalFunction } function:
                return Emitter.Value(new Function(Calls.CalleeOf(function, false), null), syntax);
            case IMethodSymbol { IsStatic: false } method when Code.Owns(method):
                return Emitter.Value(new Function(Calls.CalleeOf(method, method.IsOverridable()), Unit.Root.This), syntax);
            case IFieldSymbol or IPropertySymbol or IMethodSymbol when !symbol.IsStatic:
                return Unit.Root.This;
            default:
                return null;
        }
    }
}
