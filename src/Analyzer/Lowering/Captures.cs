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
        foreach (var node in unit.SelectMany(body => body.Nodes))
        {
            (node.Instruction as Reference)?.Callee?.Nested?.References.Add(node);
        }

        Collect(unit);
        var changed = unit.Count == 1 ? [] : ChangedOnceCaptured(unit);
        var cells = changed.Union(aliased).ToDictionary(
            variable => variable,
            variable => new Field(variable.Name, null, isStatic: true) { CellAccesses = aliased.Contains(variable) ? null : [] });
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

    /// <summary>A function captures what it uses of the others, and what the functions that it names do.</summary>
    private static void Collect(List<Body> unit)
    {
        var pending = new Worklist<Body>();
        unit.ForEach(pending.Add);
        foreach (var body in pending.Drain().Where(body => body.Parent is not null))
        {
            var found = body.Nodes.SelectMany(node => node.Instruction.Operands.Append(node.Instruction.Target)).OfType<Variable>()
                .Where(variable => variable.Owner != body)
                .Except(body.Captures)
                .ToList();
            body.Captures.AddRange(found);
            foreach (var caller in found.Count > 0 ? body.References : [])
            {
                pending.Add(caller.Body);
            }
        }
    }

    private static IEnumerable<Variable> ChangedOnceCaptured(List<Body> unit)
    {
        var assignments = unit.SelectMany(body => body.Nodes).ToLookup(node => node.Instruction.Target);
        bool IsChanged(Variable variable, IEnumerable<Body> captors)
        {
            var capturing = captors.SelectMany(captor => captor.References).Where(node => node.Body == variable.Owner);
            var later = capturing.Reach(node =>
                node.Instruction is Declare scope && scope.Locals.Contains(variable) ? [] : node.Successors);
            return assignments[variable].Any(node => node.Body != variable.Owner)
                || (assignments.Contains(variable) && later.Any(node => node.Instruction.Target == variable));
        }

        return from captor in unit
               from variable in captor.Captures
               group captor by variable into captors
               where IsChanged(captors.Key, captors)
               select captors.Key;
    }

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
            var store = body.Add(new Store(null, cells[parameter], parameter), body.Syntax, body.Entry.Next);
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

        node.OnThrow?.IsHandler = true;
        foreach (var next in node.Successors)
        {
            next.Previous.Add(node);
        }
    }
}
