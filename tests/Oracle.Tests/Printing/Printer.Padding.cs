using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

// Statements that touch no channel, task or lock of the program. The analyzer steps over runs of these.
internal sealed partial class Printer
{
    /// <summary>More awaits in a row than the analyzer keeps.</summary>
    private const int LongRun = 10;

    private const string Idler = "sealed class Idler { public void Rest() { } public async Task RestAsync() => await Task.Yield(); }";

    /// <summary>What stands before the step. Nothing, for most steps.</summary>
    private string Padding(Let let)
    {
        if (!OneIn(16, "padding", let))
        {
            return "";
        }

        var name = $"idle{let.Name.Id}";
        var idler = $"var {name} = new Idler();\n";
        return Way("kind of padding", let, _inAsync ? 6 : 3) switch
        {
            0 => $"var {name} = 1;\nvar {name}Next = {name} + 1;\n",
            1 => $"var {name} = new object();\nvar {name}Alias = {name};\nGC.KeepAlive({name}Alias);\n",
            2 => Declare(Idler, $"{idler}{name}.Rest();\n"),
            3 => Declare(Idler, $"{idler}await {name}.RestAsync();\n{name}.Rest();\n"),
            4 => $"await Task.Delay(1);\nvar {name} = 1;\nawait Task.Yield();\n",
            _ => string.Concat(Enumerable.Repeat(Pick("idle await", let, "await Task.Yield();\n", "await Task.Delay(1);\n"), LongRun)),
        };
    }
}
