using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

// Monitors, semaphores and atomic guards.
internal sealed partial class Printer
{
    private const string Scopes = """
        static class Scopes
        {
        public static IDisposable Hold(this SemaphoreSlim gate) { gate.Wait(); return new Scope(gate); }
        public static async Task<IDisposable> HoldAsync(this SemaphoreSlim gate) { await gate.WaitAsync(); return new Scope(gate); }
        private sealed class Scope(SemaphoreSlim gate) : IDisposable { public void Dispose() => gate.Release(); }
        }
        """;

    private static string Releasing(string body, string exit) => $"try{body}\nfinally{Braces($"{exit};\n")}";

    private string NewLock(Let let)
    {
        var permits = let.Name.Sort == Sort.Semaphore ? Pick("permits", let, $"{let.Number}, {let.Number}", $"{let.Number}") : "";
        return $"new {Type(let.Name.Sort)}({permits})";
    }

    private string Lock(Let let)
    {
        var gate = Operand(let);
        string Guarded(string enter, string body, string exit) => $"{enter};\n{Releasing(body, exit)}";
        if (let.Operands[0].Sort == Sort.Semaphore && OneIn(3, "scope", let))
        {
            return $"using ({Declare(Scopes, _inAsync ? $"await {gate}.HoldAsync()" : $"{gate}.Hold()")}){Body(let.Blocks[0])}";
        }

        if (let.Operands[0].Sort == Sort.Semaphore)
        {
            return Guarded(_inAsync ? Wait(let, $"{gate}.WaitAsync()") : $"{gate}.Wait()", Body(let.Blocks[0]), $"{gate}.Release()");
        }

        var body = In(isAsync: false, () => Body(let.Blocks[0]));
        return !OneIn(6, "explicit lock", let) ? $"lock ({gate}){body}"
            : Type(Sort.Monitor) == "Lock" ? $"using ({gate}.EnterScope()){body}"
            : Guarded($"Monitor.Enter({gate})", body, $"Monitor.Exit({gate})");
    }

    /// <summary>An <c>if</c> that runs the body when it gets the lock in time. Null for a <c>Lock</c>.</summary>
    private string? TryLock(Variable gate, Block block)
    {
        string If(string entered, string body, string exit) => $"if ({entered}){Braces(Releasing(body, exit) + "\n")}";
        var name = Text(gate);
        if (gate.Sort == Sort.Semaphore)
        {
            return If(_inAsync ? $"await {name}.WaitAsync(1)" : $"{name}.Wait(1)", Body(block), $"{name}.Release()");
        }

        return Type(gate.Sort) == "object"
            ? If($"Monitor.TryEnter({name})", In(isAsync: false, () => Body(block)), $"Monitor.Exit({name})")
            : null;
    }

    private string Exchange(Let let) =>
        Pick("exchange", let, $"Interlocked.Exchange(ref {Operand(let)}, 1)", $"Interlocked.CompareExchange(ref {Operand(let)}, 1, 0)");
}
