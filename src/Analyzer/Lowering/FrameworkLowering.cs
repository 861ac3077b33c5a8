using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Lowers calls of the container, the host and the server to the code that those run for the program. It is asked about each
/// call once the operands are evaluated. Calls are read by their syntax, so those that do not resolve are lowered alike.
/// </summary>
internal sealed class FrameworkLowering(LoweringContext context) : LoweringPart(context)
{
    public bool TryLower(CallSite site, out Variable? result)
    {
        result = null;
        if (site.Method.MethodKind
            is not (MethodKind.Ordinary or MethodKind.ReducedExtension or MethodKind.Constructor or MethodKind.LocalFunction))
        {
            return false;
        }

        Variable? ValueOf(SyntaxNode argument) => site.Argument(
            site.Operation.ChildOperations.OfType<IArgumentOperation>()
                .FirstOrDefault(given => given.Syntax == argument.Parent)?.Parameter?.Ordinal
            ?? ((ArgumentListSyntax)argument.Parent!.Parent!).Arguments.IndexOf((ArgumentSyntax)argument.Parent)
                + (site.Method.IsExtensionMethod ? 1 : 0));
        return TryLower(site.Operation, ValueOf, site.Arguments.Append(site.Receiver), out result);
    }

    /// <summary>The same for code that does not resolve, such as a call into a package that was not restored.</summary>
    /// <param name="operands">The value of each of the operation's children, then of what it names and has no child for.</param>
    public bool TryLowerUnresolved(IOperation operation, IReadOnlyList<Variable?> operands, out Variable? result)
    {
        Variable? ValueOf(SyntaxNode argument) => operation.ChildOperations.Zip(operands, (child, value) => (child, value))
            .Where(operand => argument.Span.Contains(operand.child.Syntax.Span)).ToList() is [var only] ? only.value : null;
        return TryLower(operation, ValueOf, operands, out result);
    }

    private bool TryLower(IOperation operation, Func<SyntaxNode, Variable?> valueOf, IEnumerable<Variable?> operands, out Variable? result)
    {
        var syntax = operation.Syntax;
        result = null;
        if (operation.IsImplicit)
        {
            return false;
        }

        // Whatever else the framework is given, it may do anything with.
        bool EscapeAllBut(Variable? used)
        {
            Emitter.MayThrow(syntax);
            Emitter.Escape(operands.Where(operand => operand != used), "passed to a framework", syntax);
            return true;
        }

        if (Code.Registrations.Direct(syntax) is { } registration)
        {
            var given = registration.Argument is null ? null : valueOf(registration.Argument);
            EscapeAllBut(given);
            Register(registration, given);
            return true;
        }

        if (Code.Registrations.ResolvedBy(syntax) is { } service && service.Type.IsChannel())
        {
            EscapeAllBut(null);
            result = Emitter.Value(new Resolve(service), syntax);
            return true;
        }

        if (Code.Registrations.ActivatedBy(syntax) is { } type)
        {
            EscapeAllBut(null);
            result = Construct(type, syntax, null);
            return true;
        }

        if (Code.Callbacks.At(syntax) is var (argument, handler) && valueOf(argument) is { } function)
        {
            EscapeAllBut(function);
            var use = handler is null ? "used while the host is being built" : $"used by {handler.What}";
            Emitter.Emit(new Opaque([function], use) { Serves = handler, CallsOnce = handler is null }, syntax);
            return true;
        }

        foreach (var made in Code.Registrations.Helpers.At(syntax).Where(made => made.Implementation is not null))
        {
            Register(made, null);
        }

        return false;
    }

    private void Register(Registration registration, Variable? given)
    {
        var syntax = registration.Call;
        if (registration.Implementation is INamedTypeSymbol { TypeKind: TypeKind.Class } type && Code.Owns(type))
        {
            given = Construct(type, syntax, registration);
        }
        else if (registration.HasFactory)
        {
            given = Emitter.Value(new Call(null, given, []) { Spawns = true, Builds = registration }, syntax);
        }

        Emitter.Emit(new Register(given, registration), syntax);
    }

    /// <summary>Makes an object by any one of its constructors, whose arguments the container supplies.</summary>
    private Variable Construct(INamedTypeSymbol type, SyntaxNode syntax, Registration? registration)
    {
        var instance = Emitter.Value(new Allocate(type.OriginalDefinition) { For = registration }, syntax);
        var calls = type.OriginalDefinition.InstanceConstructors.Select(constructor =>
            new Call(Calls.CalleeOf(constructor, false), instance, [])
            {
                Spawns = registration is not null,
                Builds = registration,
                TypeArguments = type.IsUnboundGenericType ? null : new TypeArguments(type, []),
            });
        Emitter.Either(syntax, calls.Select<Call, Action>(call => () => Emitter.Emit(call, syntax)));
        return instance;
    }
}
