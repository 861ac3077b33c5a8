namespace Topology.Analyzer.Model;

/// <summary>
/// Storage that outlives a call: a field, an auto-property, a parameter of a primary constructor, an
/// element of a tuple or anonymous object, or a captured variable that is assigned again (a cell).
/// </summary>
/// <param name="symbol">Null for an element or a cell.</param>
internal sealed class Field(string name, ISymbol? symbol, bool isStatic)
{
    public string Name => name;

    public ISymbol? Symbol => symbol;

    /// <summary>It belongs to no object. Cells count as static.</summary>
    public bool IsStatic => isStatic;

    /// <summary>For a cell, every load and store.</summary>
    public List<Node>? CellAccesses { get; init; }

    public override string ToString() => name;
}
