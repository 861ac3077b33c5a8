using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

internal sealed partial class Printer
{
    private int _interfaces;

    /// <summary>How a variable is written.</summary>
    /// <param name="Call">Writes a call, given the argument or an empty text.</param>
    /// <param name="IsPure">Whether the value may be evaluated later, or twice.</param>
    private sealed record Binding(Func<string> Write, Func<string, string> Call, bool IsPure = true)
    {
        public string Value => Write();
    }

    private string Bind(Variable variable, string? text = null, bool isPure = true)
    {
        text ??= Name(variable);
        string Call(string argument) => $"{text}{(IsInterface(variable.Sort) ? ".Invoke" : "")}({argument})";
        _bindings[variable] = new Binding(() => text, Call, isPure);
        return text;
    }

    /// <param name="captured">The arguments that come before the function's own.</param>
    private void BindMethod(Variable variable, string method, string captured = "")
    {
        var sort = (Sort.Function)variable.Sort;
        string Call(string argument) => $"{method}({List(captured, argument)})";
        var parameter = sort.Parameter == Sort.Unit ? "" : $"x{variable.Id}";
        _bindings[variable] = new Binding(() => AsValue(sort, captured.Length == 0 ? method : $"({parameter}) => {Call(parameter)}"), Call);
    }

    private static string List(params string[] items) => string.Join(", ", items.Where(item => item.Length > 0));

    private string Parameters(IEnumerable<Variable> variables) =>
        string.Join(", ", variables.Select(variable => $"{Type(variable.Sort)} {Bind(variable)}"));

    /// <summary>A program is blocking throughout, or asynchronous throughout, or mixed.</summary>
    private bool IsAsync(object subject) => Way("async", "", 3) switch
    {
        0 => false,
        1 => true,
        _ => OneIn(2, "async here", subject),
    };

    private bool IsInterface(Sort sort) => OneIn(4, "interface", sort);

    private bool IsAbstractClass(Sort sort) => OneIn(2, "abstract class", sort);

    private string Implementing(Sort sort) => IsAbstractClass(sort) ? "public override " : "public ";

    private string Returns(Sort.Function sort) => (IsAsync(sort), sort.Result == Sort.Unit) switch
    {
        (true, true) => "Task",
        (true, false) => $"Task<{Type(sort.Result)}>",
        (false, true) => "void",
        (false, false) => Type(sort.Result),
    };

    private string Delegate(Sort.Function sort)
    {
        var parameter = sort.Parameter == Sort.Unit ? "" : Type(sort.Parameter);
        return Returns(sort) != "void" ? $"Func<{List(parameter, Returns(sort))}>"
            : parameter.Length == 0 ? "Action"
            : $"Action<{parameter}>";
    }

    private string Invoke(Sort.Function sort)
    {
        var parameter = sort.Parameter == Sort.Unit ? "" : $"{Type(sort.Parameter)} x";
        return $"{Returns(sort)} Invoke({parameter})";
    }

    private string Interface(Sort.Function sort)
    {
        var name = $"IStep{++_interfaces}";
        var (kind, modifiers) = IsAbstractClass(sort) ? ("abstract class", "public abstract ") : ("interface", "");
        return Declare($"{kind} {name} {{ {modifiers}{Invoke(sort)}; }}", name);
    }

    /// <summary>Gives a lambda or a method group the type of its sort.</summary>
    private string AsValue(Sort.Function sort, string function)
    {
        var type = Type(sort);
        var forward = $"{(IsInterface(sort) ? Implementing(sort) : "")}{Invoke(sort)} => run({(sort.Parameter == Sort.Unit ? "" : "x")});";
        return IsInterface(sort)
            ? Declare($"sealed class {type[1..]}({Delegate(sort)} run) : {type} {{ {forward} }}", $"(({type})new {type[1..]}({function}))")
            : $"new {type}({function})";
    }

    private string Apply(Let let)
    {
        var call = _bindings[let.Operands[0]].Call(let.Operands.Length > 1 ? Operand(let, 1) : "");
        return IsAsync(let.Operands[0].Sort) ? Wait(let, call) : call;
    }

    private string FunctionBody(Let let) =>
        Braces(In(IsAsync(let.Name.Sort), () => Statements(let.Blocks[0], result => $"return {result};")));

    private string Method(Let let, string modifiers, string name, string captured = "")
    {
        var sort = (Sort.Function)let.Name.Sort;
        var parameters = List(captured, Parameters(let.Blocks[0].Parameters));
        return $"{modifiers}{(IsAsync(sort) ? "async " : "")}{Returns(sort)} {name}({parameters}){FunctionBody(let)}";
    }

    /// <summary>The variables that a block moved out of its method must be given. Null if one is mutable.</summary>
    private List<Variable>? Captures(Block block, Variable? self = null)
    {
        var free = block.FreeVariables().FindAll(variable => variable != self && !_statics.Contains(variable));
        return free.Exists(variable => variable.Sort is Sort.Cell) ? null : free;
    }

    /// <summary>Moves code into a type of its own, and returns the arguments that hand it what it captured.</summary>
    private string Lift(List<Variable> captures, Func<string, string> declaration)
    {
        var arguments = string.Join(", ", captures.Select(Text));
        (var outer, _bindings) = (_bindings, new(_bindings));
        _declarations.Add(declaration(Parameters(captures)));
        _bindings = outer;
        return arguments;
    }

    /// <summary>A function as a lambda or as an instance of a class, or null if it is to be declared.</summary>
    private string? FunctionValue(Let let)
    {
        var (sort, body) = ((Sort.Function)let.Name.Sort, let.Blocks[0]);
        if (IsInterface(sort) && Captures(body, let.Name) is { } captures)
        {
            var arguments = Lift(captures, parameters =>
            {
                Bind(let.Name, "this");
                var invoke = Method(let, Implementing(sort), "Invoke");
                return $"sealed class Closure{let.Name.Id}({parameters}) : {Type(sort)}{Braces(invoke + "\n")}";
            });
            return $"(({Type(sort)})new Closure{let.Name.Id}({arguments}))";
        }

        return !body.Uses.Contains(let.Name) && OneIn(2, "lambda", let)
            ? AsValue(sort, $"{(IsAsync(sort) ? "async " : "")}({Parameters(body.Parameters)}) =>{FunctionBody(let)}")
            : null;
    }

    /// <summary>A function as a local function, or as a static method that takes what it captures.</summary>
    private string Function(Let let)
    {
        if (Captures(let.Blocks[0], let.Name) is { } captures && OneIn(2, "static method", let))
        {
            var method = $"Static{let.Name.Id}.Run";
            var arguments = Lift(captures, parameters =>
            {
                BindMethod(let.Name, method, string.Join(", ", captures.Select(Name)));
                return $"static class Static{let.Name.Id}{Braces(Method(let, "public static ", "Run", parameters) + "\n")}";
            });
            BindMethod(let.Name, method, arguments);
            return "";
        }

        BindMethod(let.Name, Name(let.Name));
        return Method(let, "", Name(let.Name));
    }

    /// <summary>A block as a delegate: a lambda, or a method of an object that holds what it captures.</summary>
    private string Thunk(Let let, Block block, bool isAsync, params string[] parameters)
    {
        string Code() => In(isAsync, () => Body(block));
        if (parameters.Length == 0 && let.Blocks.Length == 1 && Captures(block) is { } captures && OneIn(6, "method group", let))
        {
            string Run() => $"public {(isAsync ? "async Task" : "void")} Run(){Code()}\n";
            var arguments = Lift(captures, fields => $"sealed class Job{let.Name.Id}({fields}){Braces(Run())}");
            return $"new Job{let.Name.Id}({arguments}).Run";
        }

        return $"{(isAsync ? "async " : "")}({string.Join(", ", parameters.Select(parameter => parameter + let.Name.Id))}) =>{Code()}";
    }

    /// <summary>An object whose disposal runs the cleanup of a <see cref="Form.Finally"/>.</summary>
    private string Disposable(Let let)
    {
        const string Defer = "sealed class Defer(Action run) : IDisposable { public void Dispose() => run(); }";
        if (let.Blocks[1].Body is [var only] && JoinedTask(only) is { } task)
        {
            return Declare(Owner, $"new Owner({Text(task)})");
        }

        string Cleanup() => In(isAsync: false, () => Body(let.Blocks[1]));
        var type = $"Cleanup{let.Name.Id}";
        string Declaration(string fields) => $"sealed class {type}({fields}) : IDisposable{Braces($"public void Dispose(){Cleanup()}\n")}";
        return Captures(let.Blocks[1]) is { } captures
            ? $"new {type}({Lift(captures, Declaration)})"
            : Declare(Defer, $"new Defer(() =>{Cleanup()})");
    }
}
