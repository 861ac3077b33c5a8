namespace Topology.Oracle.Calculus;

/// <summary>The attempts that must have ended before a state is reached, a bit for each.</summary>
/// <param name="ByControl">Those that spawns, joins and locks put before it.</param>
/// <param name="ByAnything">Those too that a message or a value read from a cell puts before it.</param>
internal readonly record struct Past(UInt128 ByControl, UInt128 ByAnything)
{
    public const int Capacity = 128;

    public Past After(Past control) => new(ByControl | control.ByControl, ByAnything | control.ByAnything);

    public Past Hearing(Past data) => new(ByControl, ByAnything | data.ByAnything);

    public Past After(Attempt attempt) => After(new Past(attempt.Bit, attempt.Bit));
}

/// <summary>A send path or a receive path: a state at an operation, whether or not the operation ever ends.</summary>
internal sealed class Attempt(int index, Let let, Leaf leaf)
{
    public UInt128 Bit { get; } = UInt128.One << index;

    public Let Let => let;

    public Leaf Leaf => leaf;

    public ControlPath Path { get; } = leaf.Path;

    public Past Past { get; } = leaf.Past;
}
