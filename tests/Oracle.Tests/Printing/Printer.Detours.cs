using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

// Roundabout spellings: the calls that the compiler or a library makes for you, and values that pass through something.
internal sealed partial class Printer
{
    private static bool Leaves(Let let, Form exit)
    {
        var stopsExit = let.Form is Form.Lambda or Form.Spawn or Form.Fork || (let.Form, exit) == (Form.Loop, Form.Break);
        return let.Form == exit || (!stopsExit && let.Blocks.Any(block => Leaves(block, exit)));
    }

    private static bool Leaves(Block block, Form exit) => block.Body.Any(let => Leaves(let, exit));

    /// <summary>Whether the step means the same in a function of its own.</summary>
    private bool IsMovable(Let let) => let.Name.Sort == Sort.Unit
        && !Leaves(let, Form.Return)
        && !Leaves(let, Form.Break)
        && let.Operands.All(operand => _bindings[operand].IsPure);

    /// <summary>The step inside a member or a callback that runs once, on the spot. Null for most steps.</summary>
    private string? Detour(Let let)
    {
        if (!IsMovable(let) || !OneIn(24, "detour", let))
        {
            return null;
        }

        string Code() => In(isAsync: false, () => DirectStatement(let, canInline: false)) + "\n";
        var (type, x) = ($"Detour{let.Name.Id}", $"x{let.Name.Id}");
        if (Captures(new Block([], [let])) is { } captures && OneIn(2, "member", let))
        {
            var (member, use) = Way("kind of member", let, 6) switch
            {
                0 => ("public int Value\n{\nget\n{\n@return 0;\n}\n}", "_ = @.Value;"),
                1 => ("public int this[int index]\n{\nget => 0;\nset\n{\n@}\n}", "@[0] += 1;"),
                2 => ("public override string ToString()\n{\n@return \"\";\n}", "_ = $\"{@}\";"),
                3 => ($"public static implicit operator int({type} self) => self.Run();\nint Run(){Braces("@return 0;\n")}",
                    "_ = Math.Sign((int)@);"),
                4 => ("public void Deconstruct(out int a, out int b)\n{\n@a = b = 0;\n}", "(_, _) = @;"),
                _ => ("public IEnumerator<int> GetEnumerator()\n{\n@yield break;\n}", $"foreach (var {x} in @) {{ }}"),
            };
            var arguments = Lift(captures, fields => $"sealed class {type}({fields}){Braces(member.Replace("@", Code()) + "\n")}");
            var instance = $"new {type}({arguments})";
            return use.Contains('$') ? $"var {x} = {instance};\n{use.Replace("@", x)}" : use.Replace("@", instance);
        }

        string Lambda(string parameter, string? result = null) =>
            $"({parameter}) =>{Braces(Code() + (result is null ? "" : $"return {result};\n"))}";
        return Lazily(
            "callback",
            let,
            () => Declare("static class Caller { public static void Call(Action action) => action(); }", $"Caller.Call({Lambda("")});"),
            () => $"new List<int> {{ 0 }}.ForEach({Lambda(x)});",
            () => $"_ = Enumerable.Range(0, 1).Select({Lambda(x, x)}).ToList();",
            () => $"_ = new Lazy<int>({Lambda("", "0")}).Value;",
            () => $"ChanEvent.Always(0).Wrap({Lambda(x, x)}).Sync();",
            () => $"ChanEvent.Guard({Lambda("", "ChanEvent.Always(0)")}).Sync();",
            () => Declare(
                "sealed class Bell { public event Action Rung; public void Ring() => Rung?.Invoke(); }",
                $"var {x} = new Bell();\n{x}.Rung += {Lambda("")};\n{x}.Ring();"));
    }

    /// <summary>A <c>foreach</c> over a local iterator, whose statements run between the rounds of the body.</summary>
    private string Iterate(Let let, string iterator, string body)
    {
        var rounds = $"Rounds{let.Name.Id}()";
        var declaration = $"{(_inAsync ? "async IAsyncEnumerable" : "IEnumerable")}<int> {rounds}{Braces(iterator + "\n")}";
        return $"{declaration}\n{ForEach(let, $"round{let.Name.Id}", rounds, body, _inAsync)}";
    }

    /// <summary>The first operand of the step, now and then by way of something that hands it back.</summary>
    private string Roundabout(Let let)
    {
        var (value, type, x) = (Operand(let), Type(let.Operands[0].Sort), $"y{let.Name.Id}");
        return !OneIn(16, "roundabout", let) ? value : Lazily(
            "by way of",
            let,
            () => Declare("static class Mirror { public static T Same<T>(T value) => value; }", $"Mirror.Same({value})"),
            () => $"(({type})(object){value})",
            () => $"({value} ?? throw new InvalidOperationException())",
            () => $"(({value}, 0) switch {{ var ({x}, _) => {x} }})",
            () => $"new {{ Value = {value} }}.Value",
            () => $"(new[] {{ {value} }})[0]",
            () => $"Task.FromResult({value}).Result");
    }

    /// <summary>A mutable local that lives in the heap.</summary>
    private string BoxedCell(Let let)
    {
        var (name, type) = (Name(let.Name), Type(let.Name.Sort));
        var (box, place) = OneIn(2, "array", let)
            ? ($"new {type}[] {{ {Operand(let)} }}", "[0]")
            : (Declare("sealed class Box<T> { public T Value; }", $"new Box<{type}> {{ Value = {Operand(let)} }}"), ".Value");
        Bind(let.Name, name + place);
        return $"var {name} = {box};";
    }

    private string Store(Let let)
    {
        const string Setter = "static class Setter { public static void Set<T>(out T place, T value) => place = value; }";
        var (place, value) = (Operand(let), Operand(let, 1));
        return Way("store", let, ways: 4, odds: 2) switch
        {
            1 when _bindings[let.Operands[1]].IsPure => Declare(Setter, $"Setter.Set(out {place}, {value})"),
            2 => $"({place}, _) = ({value}, 0)",
            3 => $"(_, {place}) = ({place}, {value})",
            _ => $"{place} = {value}",
        };
    }
}
