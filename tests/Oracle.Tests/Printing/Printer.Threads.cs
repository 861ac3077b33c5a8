using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

internal sealed partial class Printer
{
    /// <summary>Waits for a task, and yields its result.</summary>
    private string Wait(Let let, string task) => _inAsync
        ? $"await {task}{(OneIn(6, "ConfigureAwait", let) ? ".ConfigureAwait(false)" : "")}"
        : task + Pick("wait", let, let.Name.Sort == Sort.Unit && let.Form != Form.Serve ? ".Wait()" : ".Result", ".GetAwaiter().GetResult()");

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

        if (!isAsync && Captures(block) is [var state, ..] && OneIn(8, "state", let))
        {
            var (argument, outer) = (Text(state), _bindings[state]);
            Bind(state, $"(({Type(state.Sort)})state{let.Name.Id})");
            var start = $"Task.Factory.StartNew({Thunk(let, block, isAsync, "state")}, (object){argument})";
            _bindings[state] = outer;
            return start;
        }

        var thunk = Thunk(let, block, isAsync);
        return OneIn(4, "StartNew", let) ? $"Task.Factory.StartNew({thunk}){(isAsync ? ".Unwrap()" : "")}" : $"Task.Run({thunk})";
    }

    /// <summary>The body of an async method that returns to its caller before it does anything.</summary>
    private string Yielding(Block block, string before = "") => Braces($"{before}await Task.Yield();\n{In(isAsync: true, () => Statements(block))}");

    /// <summary>A step and the spawn after it as one async call, which runs on its caller's path up to its first await.</summary>
    private string StartedBy(Let step, Let spawn)
    {
        var before = In(isAsync: false, () => Statement(step, canInline: false)) + "\n";
        return $"async Task Start{spawn.Name.Id}(){Yielding(spawn.Blocks[0], before)}\nvar {Bind(spawn.Name)} = Start{spawn.Name.Id}();";
    }

    /// <summary>A branch that begins by waiting, as an <c>if</c> on a wait that may give up. Null for any other branch.</summary>
    private string? Attempted(Let let) => let.Blocks[0].Body switch
    {
        [{ Form: Form.JoinAny, Operands: [var task] }, .. var rest] =>
            $"if ({(_inAsync && OneIn(2, "WhenAny", let) ? $"await Task.WhenAny({Text(task)}, Task.Delay(1)) == {Text(task)}" : $"{Text(task)}.IsCompleted")}){Body(new Block([], rest))}",
        [{ Form: Form.Join, Operands: [{ Sort: not Sort.Bag } handle] }, .. var rest] =>
            $"if ({Text(handle)}.{(handle.Sort == Sort.Task ? "Wait" : "Join")}(1)){Body(new Block([], rest))}",
        [{ Form: Form.Lock, Operands: [var gate], Blocks: [var body] }] when gate.Sort == Sort.Semaphore =>
            $"if ({(_inAsync ? $"await {Text(gate)}.WaitAsync(1)" : $"{Text(gate)}.Wait(1)")}){Braces(Releasing(Body(body), $"{Text(gate)}.Release()") + "\n")}",
        [{ Form: Form.Lock, Operands: [var gate], Blocks: [var body] }] when Type(gate.Sort) == "object" =>
            $"if (Monitor.TryEnter({Text(gate)})){Braces(Releasing(In(isAsync: false, () => Body(body)), $"Monitor.Exit({Text(gate)})") + "\n")}",
        _ => null,
    };

    private static string Releasing(string body, string exit) => $"try{body}\nfinally{Braces($"{exit};\n")}";

    private string? UnawaitedCall(Let let, string returns) => Captures(let.Blocks[0]) is { } captures
        ? $"Async{let.Name.Id}.Run({Lift(captures, parameters =>
            $"static class Async{let.Name.Id}{Braces($"public static async {returns} Run({parameters}){Yielding(let.Blocks[0])}\n")}")})"
        : null;

    /// <summary>A spawn that has no handle, or null if the handle is simply to be dropped.</summary>
    private string? Detached(Let let) => let.Operands.Length > 0 ? null : Way("detached", let, ways: 5, odds: 2) switch
    {
        1 => $"ThreadPool.QueueUserWorkItem({Thunk(let, let.Blocks[0], IsAsync(let), "state")});",
        2 => $"new Thread({Thunk(let, let.Blocks[0], isAsync: false)}).Start();",
        3 => UnawaitedCall(let, "void") is { } call ? call + ";" : null,
        4 => $"ChanEvent.Choose(ChanEvent.Always(0), ChanEvent.Never<int>().WrapAbort({Thunk(let, let.Blocks[0], isAsync: false)})).Sync();",
        _ => null,
    };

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

    private string Join(Let let)
    {
        var tasks = string.Join(", ", let.Operands.Select(Text));
        return (let.Form, let.Operands) switch
        {
            (Form.JoinAny, [_]) when _inAsync && OneIn(2, "SuppressThrowing", let) => $"await {tasks}.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)",
            (Form.JoinAny, _) => _inAsync ? $"await Task.WhenAny({tasks})" : $"Task.WaitAny({tasks})",
            (_, [var thread]) when thread.Sort == Sort.Thread => $"{tasks}.Join({(let.Form == Form.TimeOut ? "1" : "")})",
            (Form.TimeOut, _) => _inAsync ? $"await Task.WhenAny({tasks}, Task.Delay(1))" : $"{tasks}.Wait(1)",
            (_, [{ Sort: not Sort.Bag }]) => Wait(let, tasks),
            _ => _inAsync || OneIn(2, "WhenAll", let) ? Wait(let, $"Task.WhenAll({tasks})") : $"Task.WaitAll({tasks})",
        };
    }

    private string Lock(Let let)
    {
        var gate = Operand(let);
        string Guarded(string enter, string body, string exit) => $"{enter};\n{Releasing(body, exit)}";
        if (let.Operands[0].Sort == Sort.Semaphore)
        {
            return Guarded(_inAsync ? Wait(let, $"{gate}.WaitAsync()") : $"{gate}.Wait()", Body(let.Blocks[0]), $"{gate}.Release()");
        }

        var body = In(isAsync: false, () => Body(let.Blocks[0]));
        return !OneIn(6, "explicit lock", let) ? $"lock ({gate}){body}"
            : Type(Sort.Monitor) == "Lock" ? $"using ({gate}.EnterScope()){body}"
            : Guarded($"Monitor.Enter({gate})", body, $"Monitor.Exit({gate})");
    }
}
