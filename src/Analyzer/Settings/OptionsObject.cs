using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Settings;

/// <summary>
/// The options objects that one <c>new</c> makes, with all that is done to them. The value flow finds those uses but not their
/// order. So a value counts as possible, unless the body that makes the object overwrites it before the object is handed on.
/// </summary>
internal sealed class OptionsObject
{
    /// <summary>Where the body that makes the object passes, stores, returns or captures it.</summary>
    private readonly List<Node> _handOvers;

    private OptionsObject(Node construction)
    {
        Construction = construction;
        var names = new[] { construction.Instruction.Target! }.Reach(name => name.Uses
            .Where(use => use.Instruction is Copy && use.Body == construction.Body)
            .Select(use => use.Instruction.Target)
            .OfType<Variable>());
        _handOvers = [.. names.SelectMany(name => name.Uses).Where(use => use.Instruction is not (Copy or OptionAccess)).Distinct()];
    }

    public Node Construction { get; }

    /// <summary>Every read, write and creation call that the objects can reach.</summary>
    public List<Node> Uses { get; } = [];

    /// <summary>Null if code out of sight can get at the objects that a creation call is given.</summary>
    public static OptionsObject? Of(Node construction, CodeBase code, Destinations destinations)
    {
        if (construction.Instruction is not NewOptions || destinations.UsesOf(construction) is not { } uses)
        {
            return null;
        }

        // A helper that keeps nothing gives each caller an object of its own, so its callers out of sight do not matter.
        var options = new OptionsObject(construction);
        var isFresh = options._handOvers.TrueForAll(use => use.Instruction is Return) && construction.Body.Kind == BodyKind.Plain;
        foreach (var use in uses)
        {
            var further = isFresh && options._handOvers.Contains(use)
                ? code.References.Callers(use.Body).Nodes.Where(caller => caller.Instruction is Call).Select(destinations.UsesOf).ToList()
                : [[use]];
            if (further.Contains(null))
            {
                return null;
            }

            options.Uses.AddRange(further.SelectMany(found => found!));
        }

        return options.Uses.TrueForAll(use => use.Instruction is OptionAccess or Create) ? options : null;
    }

    /// <summary>Whether these creation calls are all that would notice a change to the option.</summary>
    public bool ServesOnly(List<Node> creations, ChannelOption option) =>
        _handOvers.TrueForAll(creations.Contains) && !Uses.Exists(use => use.Instruction is GetOption read && read.Option == option);

    /// <summary>Every value that the option can have when a channel is created. Null stands for one that is computed.</summary>
    public IEnumerable<long?> ValuesOf(ChannelOption option)
    {
        var writes = Uses.FindAll(use => use.Instruction is SetOption write && write.Option == option);
        var certain = writes.FindAll(write =>
            write.Body == Construction.Body && ((SetOption)write.Instruction).Options?.Original == Construction.Instruction.Target);
        bool Survives(Node from) =>
            from.Successors.Reach(next => certain.Contains(next) ? [] : next.Successors).Any(_handOvers.Contains);

        var initial = option == ChannelOption.Capacity ? ((NewOptions)Construction.Instruction).Capacity : 0;
        return writes.Where(write => !certain.Contains(write) || Survives(write) || write.Earlier.Any(_handOvers.Contains))
            .Select(write => ((SetOption)write.Instruction).Constant)
            .Concat(Survives(Construction) ? [initial] : []);
    }
}
