using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Flow;

// Values that are left somewhere: in objects, in collections and in channels.
internal sealed partial class Interpreter
{
    /// <summary>An object is told from others of its node by the hot values in scope, so only one of them gets the channel.</summary>
    private Instance Allocate(Allocate allocate, Locals locals)
    {
        var hot = locals.Bindings.Where(binding => IsHot(binding.Value))
            .Select(binding => (binding.Variable, Value: binding.Value.Keep(IsHot)))
            .ToSet();
        var generation = hot.Select(binding => binding.Value.Depth()).Append(0).Max() + 1;
        var birth = (scope, node, frame?.Key.Seed, locals.IsSeeded, generation > LastGeneration ? null : hot);
        return new Instance(birth, allocate.Type, IsExact: true, Math.Min(generation, LastGeneration)) { Allocation = node };
    }

    /// <summary>Stores or sends the hot part of a value.</summary>
    private Work? Keep(Set<Atom> value, Func<Set<Atom>, Work?> keep)
    {
        if (!IsHot(value))
        {
            return null;
        }

        var lost = value.Keep(atom => solver.Context.IsShallow && atom is Instance { Type.IsRecord: false });
        var kept = value.Keep(atom => IsHot(atom) && !lost.Contains(atom));
        return Work.InSequence(Escape(lost, "kept in an object"), kept.IsEmpty ? null : keep(kept));
    }

    private Work? Store(Set<Atom> owner, Field field, Set<Atom> value)
    {
        foreach (var instance in owner.OfType<Instance>())
        {
            Heap.Store(instance, field, value);
        }

        return owner.All(atom => atom is Instance) ? null : Publish(field, value, inLostObject: false);
    }

    /// <summary>An element loses its identity, so it is published to every node that reads the collection.</summary>
    private Work? Put(Variable? collection, Set<Atom> element)
    {
        // Objects and functions escape instead: a collection calls an object's members, and a function that
        // lost its identity would seem to be run once for every element.
        var posted = element.Keep(atom =>
            atom is Tracked or DeferredValue { IsEvent: true } || (atom is Instance instance && IsPlainData(instance)));
        var readers = posted.IsEmpty || posted.Depth() > DeepestValue ? null : solver.Context.Origins.Destinations.ReadersOf(collection);
        readers?.ForEach(reader => Heap.Post(reader, posted));
        return Escape(readers is null ? element : element.Keep(atom => !posted.Contains(atom)), "put in a collection");
    }

    /// <summary>Whether it is a tuple or record of channels, which can be compared without running any code.</summary>
    private bool IsPlainData(Instance instance) => instance.Type is null or { IsRecord: true }
        && instance.Type.SelfAndBases().Where(Code.Owns).SelectMany(type => type.GetMembers())
            .All(member => member.IsImplicitlyDeclared || member.Name is not (nameof(Equals) or nameof(GetHashCode)))
        && Heap.FieldsOf(instance).All(field => field.Value.All(atom => atom is Tracked));

    private Work? Operate(Operate operate, Set<Atom> channel, Set<Atom> message)
    {
        var delivery = operate.Operation is Operation.Receive or Operation.TryReceive ? new Delivery(node) : null;
        var operation = channel.OfType<Tracked>().Any()
            ? new ChannelOperation(node, operate.Operation, operate.Member, operate.Channel) { Delivery = delivery }
            : null;
        return Work.InSequence(EscapeWrappers(channel), Send(operate.Channel, message), operate.IsAsync ? Spawned(operation) : operation);
    }

    /// <summary>A class of the program can derive from a channel, reader or writer. Its overrides are open.</summary>
    private Work? EscapeWrappers(Set<Atom> channel) => Escape(channel.Keep(atom => atom is not Tracked), "wrapped in another channel");

    /// <summary>A message is delivered once, so sending it spawns what one of the receivers does with it.</summary>
    private Work? Send(Variable? carrier, Set<Atom> value) => Keep(value, message =>
    {
        var receivers = solver.Context.Origins.Of(carrier)?.Select(solver.Context.ReceiversOf).ToList();
        if (receivers is null || receivers.Contains(null) || message.Depth() > DeepestValue)
        {
            return Escape(message, "sent on a channel whose receivers are not all in sight");
        }

        var deliveries = receivers.SelectMany(found => found!.Deliveries).Distinct();
        return Work.OneOf(deliveries.Select(delivery => Receive(delivery, message))) is { } work
            ? new Deliver(work, receivers.Exists(found => found!.IsPooled))
            : null;
    });

    private Work? Receive(Delivery delivery, Set<Atom> message)
    {
        if (delivery.Wrapper is { } wrapper)
        {
            var (work, result) = Invoke(FunctionValue.Of(wrapper), Values.Of(message), null, startsThread: true);
            return Work.InSequence(work, Escape(result, "the result of an event"));
        }

        if (scope == Scope.Forward)
        {
            return solver.Follow(new ValueSource(delivery.Node, message));
        }

        Heap.Post(delivery.Node, message);
        return null;
    }
}
