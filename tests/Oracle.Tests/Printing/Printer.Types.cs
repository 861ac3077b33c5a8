using System.Text;
using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

internal sealed partial class Printer
{
    private readonly Dictionary<Sort, string> _types = [];
    private readonly HashSet<Variable> _methods = [];

    private string Type(Sort sort)
    {
        if (!_types.TryGetValue(sort, out var type))
        {
            _types[sort] = type = sort switch
            {
                Sort.Channel channel => $"{(IsBcl ? "Channel" : "Chan")}<{Type(channel.Message)}>",
                Sort.Pair pair => PairType(pair),
                Sort.Function function => IsInterface(function) ? Interface(function) : Delegate(function),
                Sort.Cell cell => Type(cell.Content),
                Sort.Bag bag => $"{(bag.Item == Sort.Task ? "List" : "ConcurrentQueue")}<{Type(bag.Item)}>",
                Sort.Instance instance => $"Class{instance.ClassId}",
                Sort.Basic { Name: "task" } => "Task",
                Sort.Basic { Name: "thread" } => "Thread",
                Sort.Basic { Name: "monitor" } => OneIn(4, "Lock", "") ? "Lock" : "object",
                Sort.Basic { Name: "semaphore" } => "SemaphoreSlim",
                _ => "int",
            };
        }

        return type;
    }

    private bool IsTuple(Sort pair) => Way("pair", pair, 5) == 0;

    private string PairType(Sort.Pair pair)
    {
        var parts = $"{Type(pair.First)}, {Type(pair.Second)}";
        return Lazily(
            "pair",
            pair,
            () => $"({parts})",
            () => Declare("sealed record Both<A, B>(A Item1, B Item2);", $"Both<{parts}>"),
            () => Declare("readonly record struct Couple<A, B>(A Item1, B Item2);", $"Couple<{parts}>"),
            () => Declare("sealed class Two<A, B>(A a, B b) { public A Item1 => a; public B Item2 { get; } = b; }", $"Two<{parts}>"),
            () => $"Tuple<{parts}>");
    }

    private string Pair(Let let) => $"{(IsTuple(let.Name.Sort) ? "" : $"new {Type(let.Name.Sort)}")}({Operand(let)}, {Operand(let, 1)})";

    private string Selection(Let let)
    {
        var part = let.Member is { } member ? Name(member) : let.Form == Form.First ? "Item1" : "Item2";
        return $"{Operand(let)}.{part}";
    }

    /// <summary>A selection from a tuple as a deconstruction of it. Null for most steps.</summary>
    private string? Deconstruction(Let let)
    {
        if (let.Form is not (Form.First or Form.Second) || !IsTuple(let.Operands[0].Sort) || !OneIn(2, "deconstructed pair", let))
        {
            return null;
        }

        var name = Bind(let.Name);
        return $"var ({(let.Form == Form.First ? $"{name}, _" : $"_, {name}")}) = {Operand(let)};";
    }

    /// <summary>Lets a selection stand for its variable wherever that is used. A cell or a method can be had no other way.</summary>
    private bool Alias(Let let)
    {
        if (let.Member is { } member && _methods.Contains(member))
        {
            BindMethod(let.Name, Selection(let));
            return true;
        }

        var isAlias = let.Form is Form.First or Form.Second or Form.Member
            && (let.Name.Sort is Sort.Cell || (_bindings[let.Operands[0]].IsPure && !OneIn(2, "copy", let)));
        if (isAlias)
        {
            Bind(let.Name, Selection(let));
        }

        return isAlias;
    }

    private string Field(Variable variable, string modifiers, string? initializer = null)
    {
        var declaration = $"{Type(variable.Sort)} {Name(variable)}";
        var value = initializer is null ? "" : $" = {initializer};";
        return variable.Sort is not Sort.Cell && OneIn(4, "property", variable.Id)
            ? $"{modifiers} {declaration} {{ get; }}{value}\n"
            : $"{modifiers} {(variable.Sort is Sort.Cell ? "" : "readonly ")}{declaration}{(initializer is null ? ";" : value)}\n";
    }

    private void Statics(Block statics)
    {
        var members = new StringBuilder();
        foreach (var let in statics.Body)
        {
            if (let.Form == Form.Class)
            {
                Class(let);
            }
            else if (let.Form == Form.Lambda)
            {
                BindMethod(let.Name, $"Shared.{Name(let.Name)}");
                members.Append(Method(let, "public static ", Name(let.Name))).Append('\n');
            }
            else
            {
                members.Append(Field(let.Name, "public static", Expression(let)));
                Bind(let.Name, $"Shared.{Name(let.Name)}");
            }
        }

        if (members.Length > 0)
        {
            _declarations.Add($"static class Shared{Braces(members.ToString())}");
        }
    }

    /// <summary>Every variable of the constructor is a field, so that the methods can see it.</summary>
    private void Class(Let type)
    {
        var (fields, constructor, methods) = (new StringBuilder(), new StringBuilder(), new StringBuilder());
        string Access(Variable member) => _exposed.Contains(member) ? "public" : "private";
        foreach (var parameter in type.Blocks[0].Parameters)
        {
            fields.Append(Field(parameter, Access(parameter)));
            constructor.Append("this.").Append(Bind(parameter)).Append(" = ").Append(Name(parameter)).Append(";\n");
        }

        foreach (var let in type.Blocks[0].Body)
        {
            if (let.Form == Form.Lambda)
            {
                _methods.Add(let.Name);
                BindMethod(let.Name, Name(let.Name));
                methods.Append('\n').Append(Method(let, $"{Access(let.Name)} ", Name(let.Name))).Append('\n');
            }
            else if (!IsUsed(let) || (let.Member is { } member && (member.Sort is Sort.Cell || _methods.Contains(member))))
            {
                constructor.Append(Statement(let, canInline: false) is { Length: > 0 } statement ? statement + "\n" : "");
            }
            else if (let is { Operands: [], Blocks: [] } && OneIn(2, "initializer", let))
            {
                fields.Append(Field(let.Name, Access(let.Name), Expression(let)));
                Bind(let.Name);
            }
            else
            {
                fields.Append(Field(let.Name, Access(let.Name)));
                var assignment = Expression(let) is { } value ? $"{Bind(let.Name)} = {value};" : Compound(let, declared: true);
                constructor.Append(assignment).Append('\n');
            }
        }

        var head = $"public {Name(type.Name)}({Parameters(type.Blocks[0].Parameters)})";
        var kind = Pick("class", type, "sealed class", "class", "sealed record");
        _declarations.Add($"{kind} {Name(type.Name)}{Braces($"{fields}\n{head}{Braces(constructor.ToString())}\n{methods}")}");
    }
}
