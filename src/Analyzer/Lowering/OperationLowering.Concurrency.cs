using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

namespace Topology.Analyzer.Lowering;

// The members of the library that spawn, join, lock, or call a function that they are given.
internal sealed partial class OperationLowering
{
    private bool TryApplyConcurrent(Usage usage, Meaning meaning, out Variable? result)
    {
        var (method, subject, syntax) = (usage.Method, usage.Subject, usage.Syntax);
        var callback = meaning == Meaning.Unknown ? -1 : usage.IndexOf(TakesFunction);
        var function = usage.Argument(callback);
        var answers = method.ReturnType.IsBoolean() && method is { MethodKind: MethodKind.Ordinary, Name: not "GetResult" };
        result = null;
        switch (meaning)
        {
            case Meaning.Run when callback >= 0:
                result = Spawn(function, [], syntax, ReturnsTask(method.Parameters[callback]));
                return true;
            case Meaning.Spawn when callback >= 0:
                result = Spawn(function, [StateOf(usage)], syntax);
                return true;
            case Meaning.ContinueWith:
                var state = StateOf(usage);
                var isCancellable = usage.IndexOf(parameter => parameter.Type.Name == nameof(CancellationToken)) >= 0;
                var continuation = new Call(null, function, [subject, state]) { Spawns = true, After = subject };
                result = emitter.Value(continuation with { IsCancellable = isCancellable }, syntax);
                return true;
            case Meaning.StartThread:
                var arguments = method.ContainingType.IsTask() ? [] : usage.Arguments;
                emitter.Emit(new Call(null, subject, arguments) { Spawns = true, Thread = subject }, syntax);
                return true;
            case Meaning.ParallelLoop when method.Parameters.Count(parameter => parameter.Type.TypeKind == TypeKind.Delegate) == 1:
                result = ParallelLoop(usage, function, ReturnsTask(method.Parameters[callback]));
                return true;
            case Meaning.CallEach when callback >= 0:
                emitter.Loop(syntax, () => Escaped(emitter.Value(new Call(null, function, [Next(subject, syntax)]), syntax), usage));
                emitter.MayThrow(syntax);
                return true;
            case Meaning.RegisterSingleton:
                return TryRegister(usage, function);
            case Meaning.Wait when answers:
            case Meaning.IsCompleted:
                _conditions[usage.Operation] = new(new Join(subject, JoinKind.Completed), null);
                emitter.MayThrow(syntax);
                return true;
            case Meaning.Wait:
                // A ValueTask that is not complete throws instead of blocking.
                var blocks = method.Parameters.IsEmpty && !method.ContainingType.Name.Contains("ValueTask");
                var kind = method.ContainingType.Name == nameof(Thread) ? JoinKind.Thread : blocks ? JoinKind.Wait : JoinKind.Impatient;
                result = Result(new Join(subject, kind), usage.Operation);
                return true;
            case Meaning.Enter when method.Name != "EnterScope" || usage.Operation.IsImplicit || syntax.IsResourceOfUsing():
                emitter.Emit(new Acquire(result = subject, LockKindOf(method)), syntax);
                return true;
            case Meaning.WaitForPermit when method.ReturnsVoid:
                emitter.MayThrow(syntax);
                emitter.Emit(new Acquire(subject, LockKind.Semaphore), syntax);
                return true;
            case Meaning.WaitForPermit:
            case Meaning.TryEnter when answers:
                _conditions[usage.Operation] = new(new Acquire(subject, LockKindOf(method)), null);
                emitter.MayThrow(syntax);
                return true;
            case Meaning.WaitForPulse:
                emitter.MayThrow(syntax);
                MayJoin(syntax);
                return true;
            case Meaning.Exit when method.IsStatic || method.Parameters.IsEmpty:
                emitter.Emit(new Release(subject, LockKindOf(method)), syntax);
                if (!usage.Operation.IsImplicit)
                {
                    emitter.MayThrow(syntax);
                }

                return true;
            default:
                return false;
        }
    }

    private static bool TakesFunction(IParameterSymbol parameter) => parameter.OriginalDefinition.Type.TypeKind == TypeKind.Delegate;

    private static bool IsState(IParameterSymbol parameter) => parameter.Name == "state";

    private static LockKind LockKindOf(IMethodSymbol method) => method.ContainingType.Name switch
    {
        "Monitor" => LockKind.Monitor,
        "SemaphoreSlim" => LockKind.Semaphore,
        _ => LockKind.Lock,
    };

    /// <summary>Whether the library expects a task from the function. <c>Func&lt;TResult&gt;</c> does not, whatever it is given.</summary>
    private static bool ReturnsTask(IParameterSymbol function) =>
        function.OriginalDefinition.Type is INamedTypeSymbol { DelegateInvokeMethod.ReturnType: var type } && type.IsTask();

    private Variable? StateOf(Usage usage)
    {
        var state = usage.Argument(usage.IndexOf(IsState));
        if (state is not null && Code.Names.Has(nameof(Task.AsyncState)))
        {
            emitter.Escape([state], "the AsyncState of a task", usage.Syntax);
        }

        return state;
    }

    private Variable Spawn(Variable? function, IReadOnlyList<Variable?> arguments, SyntaxNode syntax, bool unwrap = false)
    {
        var task = emitter.Value(new Call(null, function, arguments) { Spawns = true }, syntax);
        return unwrap ? emitter.Value(new Combine(Combination.Unwrap, [task]), syntax) : task;
    }

    private Variable? ParallelLoop(Usage usage, Variable? function, bool isAsync)
    {
        // The source is read by one worker at a time, and all of it before the loop is over.
        var source = !isAsync || usage.Operation.Parent is IAwaitOperation ? usage.Subject : Escaped(usage.Subject, usage);
        var syntax = usage.Syntax;
        var tasks = Gather(syntax, () => Spawn(function, [Next(source, syntax, isAsync)], syntax, isAsync), throwsEarly: false);
        return isAsync ? tasks : Effect(new Join(tasks, JoinKind.Wait), usage.Operation);
    }

    private bool TryRegister(Usage usage, Variable? factory)
    {
        const string Reason = "kept by the container";
        if (factory is not null)
        {
            emitter.Escape([Spawn(factory, [], usage.Syntax)], Reason, usage.Syntax);
            return true;
        }

        if (Code.Hosting.RegisteredBy(usage.Method) is not { } type)
        {
            return false;
        }

        emitter.Either(usage.Syntax, type.InstanceConstructors.Select<IMethodSymbol, Action>(constructor =>
            () => emitter.Escape([Construct(constructor, [], usage.Syntax)], Reason, usage.Syntax)));
        return true;
    }
}
