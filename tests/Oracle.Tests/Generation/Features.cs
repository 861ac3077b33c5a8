namespace Topology.Oracle.Generation;

/// <summary>What a program may use beside channels and spawns. Each program gets a few, so that they meet often.</summary>
[Flags]
internal enum Features
{
    None = 0,
    Loops = 1 << 0,
    Branches = 1 << 1,
    Functions = 1 << 2,
    Recursion = 1 << 3,
    Pairs = 1 << 4,
    Messages = 1 << 5,
    Joins = 1 << 6,
    Objects = 1 << 7,
    Cells = 1 << 8,
    Statics = 1 << 9,
    Locks = 1 << 10,
    Exceptions = 1 << 11,
    Bags = 1 << 12,
    Guards = 1 << 13,
    Forks = 1 << 14,

    /// <summary>The language of Logan's paper.</summary>
    Logan = Loops | Branches | Functions | Recursion | Pairs | Messages,

    All = (1 << 15) - 1,
}
