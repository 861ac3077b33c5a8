namespace Topology.Analyzer.Model;

// The instructions for a dependency-injection container. It keeps values under their types, and runs code at times of its own choosing.

internal enum Lifetime
{
    Singleton,
    Scoped,
    Transient,
}

/// <summary>What a container is asked for.</summary>
/// <param name="Type">Null if it is not known.</param>
/// <param name="Key">Null for a service without a key, and <see cref="AnyKey"/> for a key that is not a constant.</param>
internal sealed record Service(ITypeSymbol? Type, object? Key)
{
    public static object AnyKey { get; } = new();
}

/// <summary>A call that adds a service to a container.</summary>
/// <param name="Call">For a registration in a generic helper, the call of that helper, which gives the type.</param>
internal sealed record Registration(SyntaxNode Call, Service Service, Lifetime Lifetime)
{
    /// <summary>The type that the container constructs; null if it is given a factory or an instance.</summary>
    public ITypeSymbol? Implementation { get; init; }

    /// <summary>The factory or the instance.</summary>
    public SyntaxNode? Argument { get; init; }

    public bool HasFactory { get; init; }

    /// <summary>The host starts the service.</summary>
    public bool IsHosted { get; init; }

    /// <summary>If set, a container ignores all but the first of the registrations that have an equal identity.</summary>
    public string? Identity { get; init; }
}

/// <summary>A function that a framework runs concurrently.</summary>
/// <param name="What">What a message calls it.</param>
/// <param name="OwnsScope">Each run has scoped services of its own, which no other endpoint shares.</param>
internal sealed record Endpoint(string What, bool OwnsScope = false);

/// <summary>The container keeps the value, and gives it to whatever asks for the service.</summary>
/// <param name="Value">For a factory, the task of the call that the container makes.</param>
internal sealed record Register(Variable? Value, Registration Registration) : Instruction
{
    public override IEnumerable<Variable?> Operands => [Value];
}

/// <summary>Asks a container for a channel or one of its ends.</summary>
internal sealed record Resolve(Service Service) : Instruction;
