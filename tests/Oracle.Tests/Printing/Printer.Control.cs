using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

// Branches, loops and handlers.
internal sealed partial class Printer
{
    private string Case(Let let, Func<string, string>? yield)
    {
        var attempt = yield is null && Operand(let) == Flip ? Attempted(let) : null;
        var then = attempt ?? $"if ({Operand(let)} == 0){Braces(Statements(let.Blocks[0], yield))}";
        return let.Blocks[1] is { Body: [], Result: null } ? then : $"{then}\nelse{Braces(Statements(let.Blocks[1], yield))}";
    }

    private string Loop(Let let)
    {
        var i = $"i{let.Name.Id}";
        var count = let.Number > 0 ? $"{let.Number}" : "Random.Shared.Next(3)";
        if (let.Blocks[0].Body is [{ Form: Form.Spawn, Operands: [] } tick] && let.Number == 0 && OneIn(2, "timer", let))
        {
            return $"_ = new Timer({Thunk(tick, tick.Blocks[0], isAsync: false, "state")}, null, 0, 1);";
        }

        var head = Pick(
            "loop",
            let,
            $"for (var {i} = 0; {i} < {count}; {i}++)",
            $"foreach (var {i} in Enumerable.Range(0, {count}))",
            let.Number == 0 ? $"while ({Flip} == 0)" : $"foreach (var {i} in new int[{count}])");
        return let.Blocks[0].Body is [var first, .. var rest] && IsMovable(first) && OneIn(6, "iterator", let)
            ? Iterate(let, head + Braces($"{Statement(first, canInline: false)}\nyield return 0;\n"), Body(new Block([], rest)))
            : head + Body(let.Blocks[0]);
    }

    private string AssigningCase(Let let, bool declared)
    {
        var declaration = declared ? "" : $"{Type(let.Name.Sort)} {Name(let.Name)};\n";
        return declaration + Case(let, value => $"{Bind(let.Name)} = {value};");
    }

    /// <summary>A <c>foreach</c>, or the calls that the compiler would write for it.</summary>
    private string ForEach(Let let, string element, string sequence, string body, bool isAsync)
    {
        var (wait, suffix) = isAsync ? ("await ", "Async") : ("", "");
        if (!OneIn(4, "by hand", let))
        {
            return $"{wait}foreach (var {element} in {sequence}){body}";
        }

        var cursor = $"cursor{let.Name.Id}";
        var loop = $"while ({wait}{cursor}.MoveNext{suffix}()){Braces($"var {element} = {cursor}.Current;{body}\n")}";
        return $"{wait}using (var {cursor} = {sequence}.Get{suffix}Enumerator()){Braces(loop + "\n")}";
    }

    private string Catch(Let let)
    {
        var clause = Pick("catch", let, "catch (Exception)", "catch", "catch (Exception) when (Environment.ProcessorCount > 0)");
        return $"try{Body(let.Blocks[0])}\n{clause}{Body(let.Blocks[1])}";
    }
}
