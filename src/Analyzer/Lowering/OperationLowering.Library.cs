using Microsoft.CodeAnalysis.Operations;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;
using Topology.Analyzer.World;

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
            var parameters = method.OriginalDefinition.Parameters;
            var services = usage.Arguments.Where((_, index) => parameters[index].Type.Name is "TaskScheduler" or "TimeProvider");
            emitter.Escape(services, $"passed to {method.Describe()}", usage.Syntax);
        }

        if (Library.OperationOf(method) is { } operation)
        {
            result = Operate(usage, operation);
            return true;
        }

        if (TryApplyConcurrent(usage, meaning, out result) || TryApplyCollection(usage, meaning, out result))
        {
            return true;
        }

        if (meaning is Meaning.Identity || (meaning is Meaning.ConfigureAwait && method.Parameters[0].Type.IsBoolean()))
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

        if (meaning is Meaning.Harmless && method.Name == "get_Count" && method.ContainingType.IsTaskList())
        {
            // Tasks may be taken off the list as they end.
            MayJoin(usage.Syntax);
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
            Meaning.NewThread when creates && method.ContainingType.Arity == 0 && usage.IndexOf(IsState) < 0 =>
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

    private static Opaque CallOfMember(Variable? receiver) =>
        new([receiver], "used through a member of the platform") { OnlyCallsMembers = true };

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
}
