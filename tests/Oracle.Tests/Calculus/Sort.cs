namespace Topology.Oracle.Calculus;

/// <summary>The type of a value. Logan's calculus is untyped; sorts are here so that a program can be printed as C#.</summary>
internal abstract record Sort
{
    public static readonly Sort Unit = new Basic("unit");
    public static readonly Sort Data = new Basic("data");
    public static readonly Sort Flag = new Basic("flag");
    public static readonly Sort Task = new Basic("task");
    public static readonly Sort Thread = new Basic("thread");
    public static readonly Sort Monitor = new Basic("monitor");
    public static readonly Sort Semaphore = new Basic("semaphore");
    public static readonly Sort Class = new Basic("class");
    public static readonly Sort DataChannel = new Channel(Data);

    internal sealed record Basic(string Name) : Sort;

    internal sealed record Channel(Sort Message) : Sort;

    internal sealed record Pair(Sort First, Sort Second) : Sort;

    internal sealed record Function(Sort Parameter, Sort Result) : Sort;

    /// <summary>A mutable variable or field. It can be captured, but is not a value.</summary>
    internal sealed record Cell(Sort Content) : Sort;

    internal sealed record Bag(Sort Item) : Sort;

    /// <param name="ClassId">The id of the variable that names the class.</param>
    internal sealed record Instance(int ClassId) : Sort;
}
