using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

// What each meaning of the library's table is lowered to.
internal sealed partial class OperationLowering
{
    private bool TryApplyLibrary(Usage usage, out Variable? result)
    {
        var (method, subject) = (usage.Method, usage.Subject);
        var meaning = Library.MeaningOf(method);
        var creates = usage.Creates;
        result = null;
        if (meaning != Meaning.Unknown)
        {
            // A scheduler or a clock can be an object of the program, which the library calls back.
            var services = usage.Arguments.Where((_, index) => method.OriginalDefinition.Parameters[index].Type is { Name: "TaskScheduler" or "TimeProvider" });
            emitter.Escape(services, $"passed to {method.Describe()}", usage.Syntax);
        }

        if (meaning.AsOperation() is { } operation)
        {
            result = Operate(usage, operation);
            return true;
        }

        if (TryApplyConcurrent(usage, meaning, out result) || TryApplyCollection(usage, meaning, out result))
        {
            return true;
        }

        if (meaning is Meaning.Identity || (meaning is Meaning.ConfigureAwait && method.Parameters[0].Type.SpecialType == SpecialType.System_Boolean))
        {
            if (method.Name == "get_Value")
            {
                emitter.MayThrow(usage.Syntax);
            }

            result = subject;
            return true;
        }

        if (meaning is Meaning.GetEnumerator && !usage.Operation.IsImplicit)
        {
            emitter.Emit(CallOfMember(subject), usage.Syntax);
        }

        if (meaning is Meaning.ReceiveEvent)
        {
            emitter.Escape(usage.Arguments, "used by a predicate, which any partner may run", usage.Syntax);
        }

        Instruction? instruction = meaning switch
        {
            _ when CreationSites.FamilyOf(method) is not null => Create(usage),
            Meaning.Harmless => new Skip(),
            Meaning.Current or Meaning.Describe when !usage.Operation.IsImplicit => CallOfMember(subject),
            Meaning.GetEnumerator when !usage.Operation.IsImplicit => new Copy(subject) { IsClone = true },
            Meaning.Adapter => new Project(subject, Ends.Both),
            Meaning.Reader => new Project(subject, Ends.Receive),
            Meaning.Writer => new Project(subject, Ends.Send),
            Meaning.ReceiveAll => new Defer(Deferred.Messages, [subject]),
            Meaning.SendEvent => new Defer(Deferred.SendEvent, [subject, usage.Argument(0)]),
            Meaning.ReceiveEvent => new Defer(usage.Arguments.Count == 0 ? Deferred.ReceiveEvent : Deferred.GuardedReceiveEvent, [subject]),
            Meaning.Always => new Defer(Deferred.Always, [subject]),
            Meaning.Guard => new Defer(Deferred.Guard, [subject]),
            Meaning.Wrap => new Defer(Deferred.Wrap, [subject, usage.Argument(0)]),
            Meaning.WrapAsync => new Defer(Deferred.WrapAsync, [subject, usage.Argument(0)]),
            Meaning.WrapAbort => new Defer(Deferred.WrapAbort, [subject, usage.Argument(0)]),
            Meaning.Sync => new Sync(subject, IsAsync(method)),
            Meaning.Select or Meaning.Where when !ReturnsTask(method.Parameters[1]) =>
                new Defer(meaning == Meaning.Select ? Deferred.Mapped : Deferred.Filtered, [usage.Argument(1), subject]),
            Meaning.FromResult => new Defer(Deferred.Task, [subject]),
            Meaning.NewValueTask when creates && method.OriginalDefinition.Parameters is [{ Type: var type }] =>
                type.IsTask() ? new Copy(usage.Argument(0)) : new Defer(Deferred.Task, [usage.Argument(0)]),
            Meaning.NewThread when creates && method.ContainingType.Arity == 0 && usage.IndexOf(parameter => parameter.Name == "state") < 0 =>
                new Defer(Deferred.Thread, [usage.Argument(0)]),
            Meaning.NewLazy when creates && method.OriginalDefinition.Parameters is [{ Type.TypeKind: TypeKind.Delegate }] =>
                new Opaque(usage.Arguments, "run by a Lazy") { CallsOnce = true },
            Meaning.NewSemaphore when usage.Operation is IObjectCreationOperation creation =>
                new NewSemaphore((int?)NumberOf(creation.Arguments.First(argument => argument.Parameter?.Ordinal == 0).Value)),
            Meaning.ConfigureAwait => new Combine(Combination.Quiet, [subject]),
            Meaning.Unwrap => new Combine(Combination.Unwrap, [subject]),
            Meaning.WaitAsync => new Combine(Combination.Impatient, [subject]),
            _ => null,
        };
        if (instruction is null)
        {
            return false;
        }

        var isConstant = method.IsStatic
            && usage.Operation.ChildOperations.All(operand => operand is IArgumentOperation { Value.ConstantValue.HasValue: true });
        if (instruction is Skip && !creates && !isConstant)
        {
            emitter.MayThrow(usage.Syntax);
        }

        result = Result(
            instruction switch
            {
                Skip when creates => new Allocate(method.ContainingType),
                Defer defer => defer with { Member = method.Name },
                _ => instruction,
            },
            usage.Operation);
        return true;
    }

    private static Opaque CallOfMember(Variable? receiver) => new([receiver], "used through a member of the platform") { OnlyCallsMembers = true };

    private Variable? Escaped(Variable? value, Usage usage)
    {
        emitter.Escape([value], $"passed to {usage.Method.Describe()}", usage.Syntax);
        return null;
    }

    private Create Create(Usage usage)
    {
        emitter.Escape(usage.Arguments, $"passed to {usage.Method.Describe()}", usage.Syntax);
        return new Create(HandsOutMessages: usage.Arguments.Count > 1 || usage.Method.Name == "CreateUnboundedPrioritized");
    }

    private Variable? Operate(Usage usage, Operation operation)
    {
        var member = usage.Method.AssociatedSymbol ?? usage.Method;
        var message = operation is Operation.Send or Operation.TrySend ? usage.Argument(0) : null;
        var instruction = new Operate(usage.Receiver, operation, member.Name, message, IsAsync(usage.Method));
        if (operation == Operation.Complete)
        {
            Escaped(usage.Argument(0) is { Definition: not Null } error ? error : null, usage);
        }

        if (usage.Outs is not [var received])
        {
            return usage.Method.ReturnsVoid ? Effect(instruction, usage.Operation) : Result(instruction, usage.Operation);
        }

        received.Write(emitter.Value(instruction, usage.Syntax), null);
        return null;
    }

    /// <summary>Lowers the members that spawn, join, lock, or call a function that they are given.</summary>
    private bool TryApplyConcurrent(Usage usage, Meaning meaning, out Variable? result)
    {
        var (method, subject, syntax) = (usage.Method, usage.Subject, usage.Syntax);
        var callback = meaning == Meaning.Unknown ? -1 : usage.IndexOf(parameter => parameter.OriginalDefinition.Type.TypeKind == TypeKind.Delegate);
        var function = usage.Argument(callback);
        var answers = method.ReturnType.SpecialType == SpecialType.System_Boolean && method.MethodKind == MethodKind.Ordinary && method.Name != "GetResult";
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
                result = emitter.Value(new Call(null, function, [subject, state]) { Spawns = true, After = subject, IsCancellable = isCancellable }, syntax);
                return true;
            case Meaning.StartThread:
                emitter.Emit(new Call(null, subject, method.ContainingType.IsTask() ? [] : usage.Arguments) { Spawns = true, Thread = subject }, syntax);
                return true;
            case Meaning.ParallelLoop when method.Parameters.Count(parameter => parameter.Type.TypeKind == TypeKind.Delegate) == 1:
                result = ParallelLoop(usage, function, ReturnsTask(method.Parameters[callback]));
                return true;
            case Meaning.CallEach when callback >= 0:
                emitter.Loop(syntax, () => Escaped(emitter.Value(new Call(null, function, [emitter.Value(new Advance(subject, Disposes: false), syntax)]),
                    syntax), usage));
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
        var state = usage.Argument(usage.IndexOf(parameter => parameter.Name == "state"));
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
        var tasks = Gather(usage.Syntax, () => Spawn(function, [emitter.Value(new Advance(source, Disposes: false) { Suspends = isAsync }, usage.Syntax)],
            usage.Syntax, isAsync), throwsEarly: false);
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
