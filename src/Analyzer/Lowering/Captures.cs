using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>
/// Finishes the bodies of a unit. A captured variable that cannot change once it is captured is captured by
/// value, as in ML. Any other becomes a cell that is loaded and stored like a static field, and a variable
/// with an alias becomes a cell that anything may read.
/// </summary>
internal static class Captures
{
    public static void Resolve(List<Body> unit, HashSet<Variable> aliased)
    {
        Collect(unit);
        var cells = unit.SelectMany(body => body.Captures).Distinct().Where(variable => ChangesOnceCaptured(variable, unit)).Union(aliased)
            .ToDictionary(variable => variable, variable =>
                new Field(variable.Name, null, isStatic: true) { CellAccesses = aliased.Contains(variable) ? null : [] });
        foreach (var body in unit)
        {
            body.Captures.RemoveAll(cells.ContainsKey);
            UseCells(body, cells);
        }

        foreach (var node in unit.SelectMany(body => body.Nodes))
        {
            Index(node);
        }
    }

    private static void Collect(List<Body> unit)
    {
        for (var changed = unit.Count > 1; changed;)
        {
            changed = false;
            for (var i = unit.Count - 1; i > 0; i--)
            {
                var body = unit[i];
                var found = body.Nodes.SelectMany(node => node.Instruction.Operands.Append(node.Instruction.Target)).OfType<Variable>()
                    .Where(variable => variable.Owner != body).Except(body.Captures).ToList();
                body.Captures.AddRange(found);
                changed |= found.Count > 0;
            }
        }
    }

    private static bool ChangesOnceCaptured(Variable variable, List<Body> unit) =>
        unit.Any(body => body.Captures.Contains(variable) && body.Nodes.Any(node => node.Instruction.Target == variable))
        || variable.Owner.Nodes
            .Where(node => node.Instruction is Reference { Callee.Nested: { } nested } && nested.Captures.Contains(variable))
            .Reach(node => node.Instruction is Declare declare && declare.Locals.Contains(variable) ? [] : node.Successors)
            .Any(node => node.Instruction.Target == variable);

    private static void UseCells(Body body, Dictionary<Variable, Field> cells)
    {
        // Lowering touches a named variable only by copying to or from it.
        foreach (var node in body.Nodes)
        {
            node.Instruction = node.Instruction switch
            {
                Copy { Target: { } target } copy when cells.Find(target) is { } cell => new Store(null, cell, copy.Source),
                Copy { Source: { } source } copy when cells.Find(source) is { } cell => new Load(null, cell) { Target = copy.Target },
                var other => other,
            };
        }

        foreach (var parameter in body.Parameters.Where(cells.ContainsKey))
        {
            var store = body.Add(new Store(null, cells[parameter], parameter), body.Syntax);
            store.Next.AddRange(body.Entry.Next);
            body.Entry.Next.Clear();
            body.Entry.Next.Add(store);
        }
    }

    private static void Index(Node node)
    {
        node.Instruction.Target?.Definitions.Add(node);
        (node.Instruction as Access)?.Field.CellAccesses?.Add(node);
        foreach (var operand in node.Instruction.Operands)
        {
            operand?.Uses.Add(node);
        }

        foreach (var next in node.Successors)
        {
            next.Previous.Add(node);
        }
    }
}
