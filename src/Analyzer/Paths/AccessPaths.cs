using Topology.Analyzer.Flow;
using Topology.Analyzer.Index;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>Names what variables hold by access paths, and translates those names from a callee to its caller.</summary>
internal sealed class AccessPaths(CodeBase code)
{
    private const int LongestChain = 8;

    private readonly Dictionary<Field, bool> _stable = [];
    private readonly Dictionary<Field, bool> _owned = [];
    private readonly Dictionary<Field, bool> _slots = [];

    public AccessPath? Of(Variable? variable) => variable is null ? null : Of(variable, LongestChain);

    /// <summary>The access path of a field of an object, if the field never changes.</summary>
    public AccessPath? Of(Variable? owner, Field field) =>
        !IsStable(field) ? null : field.IsStatic ? AccessPath.Root(field) : Of(owner)?.Then(field);

    /// <summary>The access path of the channel that a reader, a writer or a sequence of messages belongs to.</summary>
    public AccessPath? WholeChannel(AccessPath? end)
    {
        for (var steps = 0; steps < LongestChain
            && end is { Parent: null, Step: Variable { Definition: (Project or Defer { Kind: Deferred.Messages }) and var part } }
            && part.Operands.First() is { IsFixed: true } whole; steps++)
        {
            end = Of(whole);
        }

        return end;
    }

    /// <summary>Whether the access path means the same all through a run of the body, and so means something to its caller.</summary>
    public static bool IsInput(AccessPath name, Body body) =>
        name.Start is not Variable variable || variable.Owner != body || variable is { IsParameter: true, IsFixed: true };

    public AccessPath? InCaller(AccessPath name, Body callee, Binding? binding)
    {
        if (name.Parent is { } parent)
        {
            return InCaller(parent, callee, binding) is { } translated ? Select(translated, name.Step) : null;
        }

        if (name.Step is not Variable variable)
        {
            return name;
        }

        var index = callee.Parameters.IndexOf(variable);
        return binding switch
        {
            null => null,
            _ when index >= 0 => index < binding.Arguments.Count ? Of(binding.Arguments[index]) : null,
            { Function: { } function } => Select(Of(function)!, variable == callee.This ? Part.Receiver : variable),
            _ when variable == callee.This => Of(binding.Receiver),
            _ => name,
        };
    }

    /// <summary>
    /// Adds the names that the access paths have from the channel's owner. Those mean the same in every body,
    /// since an instance has one owner.
    /// </summary>
    public Set<AccessPath> WithOwner(Set<AccessPath> names, AccessPath? channel)
    {
        for (var depth = 1; !names.IsEmpty && channel is { Parent: { } owner, Step: Field field } && IsOwned(field); depth++)
        {
            var root = AccessPath.Root(new Owner(depth));
            names = names.Union(names.Map(name => name.Rebase(owner, root)));
            channel = owner;
        }

        return names;
    }

    /// <inheritdoc cref="World.Endpoints.MayShareObjects"/>
    public bool MayShareRequest(Body endpoint) => code.Endpoints.MayShareObjects(endpoint);

    /// <summary>Whether the object was made for the one request that the endpoint serves: by the container, or by such an object.</summary>
    public bool IsOfRequest(AccessPath? name, Body endpoint) => name switch
    {
        { Parent: null, Step: Variable root } when root == endpoint.This => code.Endpoints.HasObjectPerRequest(endpoint),
        { Parent: null, Step: Variable root } => endpoint.Parameters.IndexOf(root) is >= 0 and var index && IsInjected(endpoint, index),
        { Parent: { } owner, Step: Field field } => IsOfRequest(owner, endpoint) && (IsOwned(field) || (
            code.References.StoredValues(field).All(value => value?.Original is { IsParameter: true, Owner: var constructor } given
                && IsInjected(constructor, constructor.Parameters.IndexOf(given))))),
        _ => false,
    };

    /// <summary>How many constructors lie between the object and the channel that it owns; null if it is not known to own it.</summary>
    public int? DepthOf(AccessPath owner, AccessPath? channel)
    {
        for (var depth = 1; channel is { Parent: { } parent, Step: Field field } && IsOwned(field); depth++, channel = parent)
        {
            if (parent.Equals(owner))
            {
                return depth;
            }
        }

        return null;
    }

    /// <summary>Whether the field changes, and only by plain stores that are all in sight.</summary>
    public bool IsTaskSlot(Field field) => _slots.GetOrAdd(field, _ =>
        !IsStable(field) && !field.Symbol!.ContainingType.IsValueType && code.Boundary.SeesAllStores(field)
        && code.References.Stores(field).TrueForAll(store => store.Instruction is Store { Value: not null, IsConditional: false }));

    /// <summary>Whether an object of the type can be copied field by field, which would give a channel a second owner.</summary>
    public bool CanBeCopied(INamedTypeSymbol type) => type.IsRecord || type.IsValueType || code.Hierarchy.IsCloned(type);

    private bool IsInjected(Body body, int index) => index >= 0 && code.Endpoints.IsPerRequest(body.Method.Parameters[index].Type)
        && (!body.IsConstructor
            || code.References.Callers(body).Nodes.TrueForAll(caller => caller.Instruction is Call { Builds: not null }));

    private AccessPath Of(Variable variable, int fuel)
    {
        variable = variable.Original;
        var loaded = variable.Definition is Load { Field: var field, Object: var owner } && fuel > 0 && IsStable(field)
            ? field.IsStatic ? AccessPath.Root(field) : owner is { IsFixed: true } ? Of(owner, fuel - 1).Then(field) : null
            : null;
        return loaded ?? AccessPath.Root(variable);
    }

    private AccessPath? Select(AccessPath name, object step) => (name, step) switch
    {
        ({ Step: Variable { Definition: Defer { Kind: Deferred.Thread or Deferred.Mapped, Parts: [{ IsFixed: true } function, ..] } } },
            Variable or Part.Receiver)
            when name.Parent is null => Select(Of(function)!, step),
        ({ Parent: null, Step: Variable { Definition: Function } }, Variable captured) => captured.IsFixed ? Of(captured) : null,
        ({ Parent: null, Step: Variable { Definition: Function function } }, Part.Receiver) =>
            function.Receiver is { IsFixed: true } receiver ? Of(receiver) : null,
        _ => name.Then(step),
    };

    /// <summary>Whether the field is stored once, by a constructor, before that constructor reads it.</summary>
    private bool IsStable(Field field) => field.Symbol is not null && _stable.GetOrAdd(field, _ =>
    {
        // Each instantiation of a generic type has its own statics, and a struct can replace itself whole.
        var type = field.Symbol.ContainingType;
        if ((field.IsStatic ? type.IsGenericType : type is { IsValueType: true, IsReadOnly: false }) || !code.Boundary.SeesAllStores(field))
        {
            return false;
        }

        var stores = code.References.Stores(field);
        bool IsConstructor(IMethodSymbol method) =>
            method.MethodKind == (field.IsStatic ? MethodKind.StaticConstructor : MethodKind.Constructor)
            && method.ContainingType.Same(type);
        bool MayAccess(Node earlier) => earlier.Instruction switch
        {
            Access access => access.Field == field,
            Call { Callee.Method: var chained } => stores.Count > 1 && IsConstructor(chained) && Solver.IsCallOnThis(earlier),
            _ => false,
        };

        return stores.TrueForAll(store => store.Body is { Parent: null, Defect: null } && IsConstructor(store.Body.Method)
            && ((Store)store.Instruction).Object == store.Body.This && !store.Earlier.Any(MayAccess));
    });

    /// <summary>Whether whatever the field holds was made by the constructor that stored it.</summary>
    private bool IsOwned(Field field) =>
        _owned.GetOrAdd(field, _ => !CanBeCopied(field.Symbol!.ContainingType) && code.References.StoredValues(field).All(IsNew));

    private bool IsNew(Variable? value) =>
        new[] { value }.Reach(variable => variable?.Definitions.SelectMany(Sources) ?? []).All(source => source is { IsParameter: false });

    /// <summary>The variables that a definition takes its value from. Null stands for a value that may be old.</summary>
    private IEnumerable<Variable?> Sources(Node definition) => definition.Instruction switch
    {
        Create or Null or Allocate => [],
        Copy or Project => definition.Instruction.Operands,
        Load { Field: { IsStatic: false } field } load when load.Object == definition.Body.This && IsStable(field) =>
            code.References.StoredValues(field),
        _ => [null],
    };
}
