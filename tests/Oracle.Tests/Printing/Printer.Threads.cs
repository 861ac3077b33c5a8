using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

// Spawns and forks.
internal sealed partial class Printer
{
    private const int MostStateValues = 3;

    private string Spawn(Let let)
    {
        var (block, isAsync) = (let.Blocks[0], IsAsync(let));
        if (let.Operands.Length > 0)
        {
            return $"{Operand(let)}.ContinueWith({Thunk(let, block, isAsync, "antecedent")}){(isAsync ? ".Unwrap()" : "")}";
        }

        if (block.Body is [{ Form: Form.Send or Form.Receive } operation] && OneIn(2, "pending operation", let))
        {
            return operation.Form == Form.Send ? $"{Start(operation)}.AsTask()" : $"((Task){Start(operation)}.AsTask())";
        }

        // StartNew's task ends at the lambda's first await, so it stands for a task that only spawns.
        if (block.Body is [{ Form: Form.Spawn, Operands: [] } inner] && OneIn(2, "StartNew of async", let))
        {
            return $"((Task)Task.Factory.StartNew(async () =>{Yielding(inner.Blocks[0])}))";
        }

        if (isAsync && OneIn(2, "unawaited call", let))
        {
            return UnawaitedCall(let, "Task") ?? $"new Func<Task>(async () =>{Yielding(block)})()";
        }

        if (OneIn(8, "state", let) && WithState(let, isAsync) is var (stateful, state))
        {
            return $"Task.Factory.StartNew({stateful}, (object){state}){(isAsync ? ".Unwrap()" : "")}";
        }

        var thunk = Thunk(let, block, isAsync);
        return OneIn(4, "StartNew", let) ? $"Task.Factory.StartNew({thunk}){(isAsync ? ".Unwrap()" : "")}" : $"Task.Run({thunk})";
    }

    /// <summary>A spawn's body as a lambda that takes its first few values from its state. Null if it can be given none.</summary>
    private (string Thunk, string State)? WithState(Let let, bool isAsync)
    {
        if (Captures(let.Blocks[0])?.Take(MostStateValues).ToList() is not [_, ..] values)
        {
            return null;
        }

        string Tuple(IEnumerable<string> parts) => values.Count == 1 ? parts.Single() : $"({string.Join(", ", parts)})";
        var type = Tuple(values.Select(value => Type(value.Sort)));
        var state = $"({type})({Tuple(values.Select(Text))})";
        (var outer, _bindings) = (_bindings, new(_bindings));
        foreach (var (index, value) in values.Index())
        {
            Bind(value, $"(({type})state{let.Name.Id}){(values.Count == 1 ? "" : $".Item{index + 1}")}");
        }

        var thunk = Thunk(let, let.Blocks[0], isAsync, "state");
        _bindings = outer;
        return (thunk, state);
    }

    private string NewThread(Let let, bool declared)
    {
        var (thunk, state) = (OneIn(4, "state", let) ? WithState(let, isAsync: false) : null)
            ?? (Thunk(let, let.Blocks[0], isAsync: false), "");
        return $"{(declared ? "" : "var ")}{Bind(let.Name)} = new Thread({thunk});\n{Name(let.Name)}.Start({state});";
    }

    /// <summary>The body of an async method that returns to its caller before it does anything.</summary>
    private string Yielding(Block block, string before = "") =>
        Braces($"{before}await Task.Yield();\n{In(isAsync: true, () => Statements(block))}");

    private bool CanStart(Let step, Let next) =>
        step.Form == Form.Send && IsMovable(step) && next is { Form: Form.Spawn, Operands: [] } && next.Name.Sort == Sort.Task;

    /// <summary>A step and the spawn after it as one async call, which runs on its caller's path up to its first await.</summary>
    private string StartedBy(Let step, Let spawn)
    {
        var before = In(isAsync: false, () => Statement(step, canInline: false)) + "\n";
        return $"async Task Start{spawn.Name.Id}(){Yielding(spawn.Blocks[0], before)}\nvar {Bind(spawn.Name)} = Start{spawn.Name.Id}();";
    }

    private string? UnawaitedCall(Let let, string returns) => Captures(let.Blocks[0]) is { } captures
        ? $"Async{let.Name.Id}.Run({Lift(captures, parameters =>
            $"static class Async{let.Name.Id}{Braces($"public static async {returns} Run({parameters}){Yielding(let.Blocks[0])}\n")}")})"
        : null;

    /// <summary>A spawn that has no handle, or null if the handle is simply to be dropped.</summary>
    private string? Detached(Let let) => let.Operands.Length > 0 ? null : Way("detached", let, ways: 6, odds: 2) switch
    {
        1 => $"ThreadPool.QueueUserWorkItem({Thunk(let, let.Blocks[0], IsAsync(let), "state")});",
        2 => $"new Thread({Thunk(let, let.Blocks[0], isAsync: false)}).Start();",
        3 => UnawaitedCall(let, "void") is { } call ? call + ";" : null,
        4 => OnAbort(Thunk(let, let.Blocks[0], isAsync: false)),
        5 when WithState(let, IsAsync(let)) is var (thunk, state) => $"ThreadPool.QueueUserWorkItem({thunk}, {state}, preferLocal: false);",
        _ => null,
    };

    /// <summary>A choice whose losing arm spawns the thunk.</summary>
    private static string OnAbort(string thunk) =>
        $"ChanEvent.Choose(ChanEvent.Always(0), ChanEvent.Never<int>().WrapAbort({thunk})).Sync();";

    private string Fork(Let let)
    {
        var isAsync = IsAsync(let);
        string Each(params string[] parameters) => Thunk(let, let.Blocks[0], isAsync, parameters);
        string All(Func<string, string> start) => string.Join(", ", let.Blocks.Select(block => start(Thunk(let, block, isAsync))));
        var range = $"Enumerable.Range(0, {let.Number})";
        if (OneIn(2, "WhenAll", let) || (isAsync && let.Number == 1))
        {
            return Wait(let, let.Number == 1
                ? $"Task.WhenAll({All(thunk => $"Task.Run({thunk})")})"
                : $"Task.WhenAll({range}.Select(i{let.Name.Id} => Task.Run({Each()})))");
        }

        return let.Number == 1 ? $"Parallel.Invoke({All(thunk => thunk)})"
            : isAsync ? Wait(let, $"Parallel.ForEachAsync({range}, {Each("i", "token")})")
            : $"Parallel.For(0, {let.Number}, {Each("i")})";
    }
}
