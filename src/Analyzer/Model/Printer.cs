namespace Topology.Analyzer.Model;

/// <summary>Prints the model, a node a line: <c>7: t3 = load this._items -> 8 ! 2</c>, where <c>!</c> leads to the handler.</summary>
internal static class Printer
{
    public static string Print(Body body) =>
        string.Join("\n", body.Nodes.Select(Print).Prepend($"{body.Name}({List(body.Parameters)}) captures [{List(body.Captures)}]"));

    public static string Print(Node node) =>
        $"{node.Index}: {(node.Instruction.Target is { } target ? $"{target} = " : "")}{Print(node.Instruction)}"
        + (node.Next.Count > 0 ? $" -> {string.Join(" ", node.Next.Select(next => next.Index))}" : "")
        + (node.OnThrow is { } handler ? $" ! {handler.Index}" : "");

    private static string Print(Instruction instruction) => instruction switch
    {
        Copy copy => List([copy.Source]),
        Declare declare => $"declare {List(declare.Locals)}",
        Operate operate => $"{Word(operate.Operation)}{(operate.IsAsync ? " async" : "")} {List(operate.Operands)}",
        Load load => $"load {Print(load.Object, load.Field)}",
        Store store => $"store {Print(store.Object, store.Field)}, {List([store.Value])}",
        Pass pass => $"pass {Print(pass.Object, pass.Field)}",
        Function function => $"function {Print(function)}",
        Call call => $"{(call.Spawns ? "spawn" : "call")} {Print(call)}({List(call.Arguments)})",
        Defer defer => $"{Word(defer.Kind)} {List(defer.Parts)}",
        Combine combine => $"{Word(combine.Kind)} {List(combine.Tasks)}",
        _ => $"{Word(instruction.GetType().Name)} {List(instruction.Operands)}".TrimEnd(),
    };

    private static string Print(Reference reference) =>
        string.Join(".", new[] { reference.Receiver?.Name, reference.Callee?.Nested?.Name ?? reference.Callee?.Method.Name }
            .OfType<string>());

    private static string Print(Variable? owner, Field field) => field.IsStatic ? field.Name : $"{List([owner])}.{field}";

    private static string List(IEnumerable<Variable?> variables) => string.Join(", ", variables.Select(variable => variable?.Name ?? "_"));

    private static string Word(object name) => name.ToString().ToLowerInvariant();
}
