using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;
using static Topology.Analyzer.Lowering.OperationQueries;

namespace Topology.Analyzer.Lowering;

/// <summary>Lowers the library members that spawn, join, lock, or call a function that they are given.</summary>
internal sealed class ConcurrencyLowering(LoweringContext context) : LoweringPart(context)
{
    public bool TryLower(CallSite site, Meaning meaning, out Variable? result)
    {
        var (method, subject, syntax) = (site.Method, site.Subject, site.Syntax);
        var callback = meaning == Meaning.Unknown ? -1 : site.IndexOf(TakesFunction);
        var function = site.Argument(callback);
        var answers = method.ReturnType.IsBoolean() && method is { MethodKind: MethodKind.Ordinary, Name: not "GetResult" };
        result = null;
        switch (meaning)
        {
            case Meaning.Run when callback >= 0:
                result = Spawn(function, [], syntax, ReturnsTask(method.Parameters[callback]));
                return true;
            case Meaning.Spawn when callback >= 0:
                result = Spawn(function, [StateOf(site)], syntax);
                return true;
            case Meaning.ContinueWith:
                var state = StateOf(site);
                var isCancellable = site.IndexOf(parameter => parameter.Type.Name == nameof(CancellationToken)) >= 0;
                var continuation = new Call(null, function, [subject, state]) { Spawns = true, After = subject };
                result = Emitter.Value(continuation with { IsCancellable = isCancellable }, syntax);
                return true;
            case Meaning.StartThread:
                var arguments = method.ContainingType.IsTask() ? [] : site.Arguments;
                Emitter.Emit(new Call(null, subject, arguments) { Spawns = true, Thread = subject }, syntax);
                return true;
            case Meaning.ParallelLoop when method.Parameters.Count(parameter => parameter.Type.TypeKind == TypeKind.Delegate) == 1:
                result = ParallelLoop(site, function, ReturnsTask(method.Parameters[callback]));
                return true;
            case Meaning.CallEach when callback >= 0:
                Emitter.Loop(syntax, () =>
                    LibraryCalls.Escaped(Emitter.Value(new Call(null, function, [Enumerators.Next(subject, syntax)]), syntax), site));
                Emitter.MayThrow(syntax);
                return true;
            case Meaning.Wait when answers:
            case Meaning.IsCompleted:
                Conditions.Note(site.Operation, new(new Join(subject, JoinKind.Completed), null));
                Emitter.MayThrow(syntax);
                return true;
            case Meaning.Wait:
                // A ValueTask that is not complete throws instead of blocking.
                var blocks = method.Parameters.IsEmpty && !method.ContainingType.Name.Contains("ValueTask");
                var kind = method.ContainingType.Name == nameof(Thread) ? JoinKind.Thread : blocks ? JoinKind.Wait : JoinKind.Impatient;
                result = Result(new Join(subject, kind), site.Operation);
                return true;
            case Meaning.Enter when method.Name != "EnterScope" || site.Operation.IsImplicit || syntax.IsResourceOfUsing():
                Emitter.Emit(new Acquire(result = subject, LockKindOf(method)), syntax);
                return true;
            case Meaning.WaitForPermit when method.ReturnsVoid:
                Emitter.MayThrow(syntax);
                Emitter.Emit(new Acquire(subject, LockKind.Semaphore), syntax);
                return true;
            case Meaning.WaitForPermit:
            case Meaning.TryEnter when answers:
                Conditions.Note(site.Operation, new(new Acquire(subject, LockKindOf(method)), null));
                Emitter.MayThrow(syntax);
                return true;
            case Meaning.WaitForPulse:
                Emitter.MayThrow(syntax);
                Calls.MayJoin(syntax);
                return true;
            case Meaning.Exit when method.IsStatic || method.Parameters.IsEmpty:
                Emitter.Emit(new Release(subject, LockKindOf(method)), syntax);
                if (!site.Operation.IsImplicit)
                {
                    Emitter.MayThrow(syntax);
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

    private Variable? StateOf(CallSite site)
    {
        var state = site.Argument(site.IndexOf(IsState));
        if (state is not null && Code.Names.Has(nameof(Task.AsyncState)))
        {
            Emitter.Escape([state], "the AsyncState of a task", site.Syntax);
        }

        return state;
    }

    public Variable Spawn(Variable? function, IReadOnlyList<Variable?> arguments, SyntaxNode syntax, bool unwrap = false)
    {
        var task = Emitter.Value(new Call(null, function, arguments) { Spawns = true }, syntax);
        return unwrap ? Emitter.Value(new Combine(Combination.Unwrap, [task]), syntax) : task;
    }

    private Variable? ParallelLoop(CallSite site, Variable? function, bool isAsync)
    {
        // The source is read by one worker at a time, and all of it before the loop is over.
        var syntax = site.Syntax;
        if (isAsync && !IsAwaited(site.Operation))
        {
            var reading = Emitter.Value(new Advance(site.Subject, Disposes: false) { Spawns = true }, syntax);
            var working = TaskLists.Gather(syntax, () => Spawn(function, [], syntax, unwrap: true), throwsEarly: false);
            return Emitter.Value(new Combine(Combination.All, [reading, working]), syntax);
        }

        var tasks = TaskLists.Gather(
            syntax, () => Spawn(function, [Enumerators.Next(site.Subject, syntax, isAsync)], syntax, isAsync), throwsEarly: false);
        return isAsync ? tasks : Effect(new Join(tasks, JoinKind.Wait), site.Operation);
    }
}
