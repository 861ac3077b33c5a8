using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

// Waits for tasks and threads, and waits that may give up.
internal sealed partial class Printer
{
    private const string Joiner = """
        static class Joiner
        {
        public static void Wait(Task task) => task.Wait();
        public static async Task WaitAsync(Task task) => await task;
        }
        """;

    private const string Owner = """
        sealed class Owner : IDisposable, IAsyncDisposable
        {
        private readonly Task _task;
        public Owner(Task task) => _task = task;
        public void Dispose() => _task.Wait();
        public async ValueTask DisposeAsync() => await _task;
        }
        """;

    /// <summary>The task that the step joins, if it is a join of one task.</summary>
    private static Variable? JoinedTask(Let let) =>
        let is { Form: Form.Join, Operands: [var task] } && task.Sort == Sort.Task ? task : null;

    /// <summary>Waits for a task, and yields its result.</summary>
    private string Wait(Let let, string task)
    {
        if (_inAsync)
        {
            return $"await {task}{(OneIn(6, "ConfigureAwait", let) ? ".ConfigureAwait(false)" : "")}";
        }

        var hasResult = let.Name.Sort != Sort.Unit || let.Form == Form.Serve;
        return task + Pick("wait", let, hasResult ? ".Result" : ".Wait()", ".GetAwaiter().GetResult()");
    }

    private string Join(Let let)
    {
        var tasks = string.Join(", ", let.Operands.Select(Text));
        return (let.Form, let.Operands) switch
        {
            (Form.JoinAny, [_]) when _inAsync && OneIn(2, "SuppressThrowing", let) =>
                $"await {tasks}.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing)",
            (Form.JoinAny, _) => _inAsync ? $"await Task.WhenAny({tasks})" : $"Task.WaitAny({tasks})",
            (_, [var thread]) when thread.Sort == Sort.Thread => $"{tasks}.Join({(let.Form == Form.TimeOut ? "1" : "")})",
            (Form.TimeOut, _) => _inAsync ? $"await Task.WhenAny({tasks}, Task.Delay(1))" : $"{tasks}.Wait(1)",
            (_, [{ Sort: not Sort.Bag }]) => Wait(let, tasks),
            _ => _inAsync || OneIn(2, "WhenAll", let) ? Wait(let, $"Task.WhenAll({tasks})") : $"Task.WaitAll({tasks})",
        };
    }

    /// <summary>A join that is left to other code, or is learnt from the winner of a race. Null for most steps.</summary>
    private string? IndirectJoin(Let let)
    {
        if (let.Form is not (Form.Join or Form.JoinAny) || !IsMovable(let) || !OneIn(4, "indirect join", let))
        {
            return null;
        }

        return let.Form == Form.JoinAny ? Race(let) : JoinedTask(let) is { } task ? DelegatedJoin(let, Text(task)) : null;
    }

    private string DelegatedJoin(Let let, string task)
    {
        var local = $"Finish{let.Name.Id}";
        return (Way("delegated join", let, 4), _inAsync) switch
        {
            (0, false) => Declare(Joiner, $"Joiner.Wait({task});"),
            (0, true) => Declare(Joiner, $"await Joiner.WaitAsync({task});"),
            (1, false) => $"void {local}() => {task}.Wait();\n{local}();",
            (1, true) => $"async Task {local}() => await {task};\nawait {local}();",
            (2, _) => $"var all{local} = new Task[1];\nall{local}[0] = {task};\n{Wait(let, $"Task.WhenAll(all{local})")};",
            _ => $"{(_inAsync ? "await " : "")}using ({Declare(Owner, $"new Owner({task})")}) {{ }}",
        };
    }

    private string? Race(Let let) => !_inAsync ? null : let.Operands switch
    {
        [var task] => $"while (await Task.WhenAny({Text(task)}, Task.Delay(1)) != {Text(task)}) {{ }}",
        [var first, var second] => $"if (await Task.WhenAny({Text(first)}, {Text(second)}) == {Text(first)}) {{ }}",
        _ => null,
    };

    /// <summary>A branch that joins or else throws, as a wait that times out. Null for any other branch.</summary>
    private string? Impatient(Let let) =>
        let.Blocks is [{ Body: [var join] }, { Body: [{ Form: Form.Throw }] }] && JoinedTask(join) is { } task && Operand(let) == Flip
            ? Wait(let, $"{Text(task)}.WaitAsync(TimeSpan.FromMilliseconds(1))") + ";"
            : null;

    /// <summary>A branch that begins by waiting, as an <c>if</c> on a wait that may give up. Null for any other branch.</summary>
    private string? Attempted(Let let) => let.Blocks[0].Body switch
    {
        [{ Form: Form.JoinAny, Operands: [var task] }, .. var rest] => IfEnded(let, Text(task)) + Body(new Block([], rest)),
        [{ Form: Form.Join, Operands: [{ Sort: not Sort.Bag } handle] }, .. var rest] =>
            $"if ({Text(handle)}.{(handle.Sort == Sort.Task ? "Wait" : "Join")}(1)){Body(new Block([], rest))}",
        [{ Form: Form.Lock, Operands: [var gate], Blocks: [var body] }] => TryLock(gate, body),
        _ => null,
    };

    private string IfEnded(Let let, string task)
    {
        var (rival, winner) = ($"rival{let.Name.Id}", $"winner{let.Name.Id}");
        return (_inAsync ? Way("WhenAny", let, 4) : 0) switch
        {
            0 => $"if ({task}.IsCompleted)",
            1 => $"if (await Task.WhenAny({task}, Task.Delay(1)) == {task})",
            2 => $"var {rival} = Task.Delay(1);\nif (await Task.WhenAny({task}, {rival}) != {rival})",
            _ => $"var {winner} = await Task.WhenAny(Task.Delay(1), {task});\nif ({task} == {winner})",
        };
    }
}
