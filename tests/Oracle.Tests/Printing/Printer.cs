using System.Text;
using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

/// <summary>
/// Prints a program as C#. Every spelling can do at least what the calculus can, or the analyzer would be
/// blamed for a run that the C# does not have. Each creation call is followed by a comment with its site.
/// This part has the file, its blocks and their steps; each of the others has one family of constructs.
/// </summary>
internal sealed partial class Printer
{
    private const string Flip = "Random.Shared.Next(2)";

    private const string Usings = """
        using System;
        using System.Collections.Concurrent;
        using System.Collections.Generic;
        using System.Linq;
        using System.Threading;
        using System.Threading.Channels;
        using System.Threading.Tasks;
        using Topology;


        """;

    private readonly Spelling _spelling;
    private readonly ILookup<Variable, Variable> _uses;
    private readonly HashSet<Variable> _exposed;
    private readonly HashSet<Variable> _statics;
    private readonly HashSet<Decision> _flourishes = [];
    private readonly List<string> _declarations = [];
    private Dictionary<Variable, Binding> _bindings = [];
    private bool _inAsync;

    private Printer(Specimen specimen, Spelling spelling)
    {
        _spelling = spelling;
        var whole = specimen.Whole;
        _exposed = [.. whole.Lets.Select(let => let.Member).OfType<Variable>()];
        _uses = whole.Uses.Concat(_exposed).ToLookup(variable => variable);
        _statics = [.. specimen.Statics.Body.Select(let => let.Name)];
    }

    public static Printed Print(Specimen specimen, Spelling spelling)
    {
        var printer = new Printer(specimen, spelling);
        var text = printer.Program(specimen);
        return new Printed(Usings + Indent(text), printer._flourishes);
    }

    private static string Indent(string text)
    {
        var (indented, depth) = (new StringBuilder(), 0);
        foreach (var line in text.TrimEnd().Split('\n'))
        {
            depth -= line.StartsWith('}') ? 1 : 0;
            indented.Append(' ', line.Length == 0 ? 0 : 4 * depth).Append(line).Append('\n');
            depth += line == "{" ? 1 : 0;
        }

        return indented.ToString();
    }

    private static string Braces(string statements) => $"\n{{\n{statements}}}";

    private static string Name(Variable variable) => variable.Sort switch
    {
        Sort.Basic { Name: "class" } => "Class",
        Sort.Basic basic => basic.Name,
        Sort.Channel => "c",
        Sort.Function => "f",
        var sort => sort.GetType().Name.ToLowerInvariant(),
    } + variable.Id;

    /// <param name="odds">One time in so many, a way other than the first may be taken.</param>
    private int Way(string topic, object subject, int ways, int odds = 1)
    {
        var decision = new Decision(topic, subject is Let let ? $"{let.Name.Id}" : $"{subject}");
        var way = _spelling.Decide(decision, ways * odds);
        if (way == 0 || way >= ways)
        {
            return 0;
        }

        _flourishes.Add(decision);
        return way;
    }

    private bool OneIn(int times, string topic, object subject) => Way(topic, subject, ways: 2, odds: times / 2) == 1;

    private string Pick(string topic, object subject, params string[] ways) => ways[Way(topic, subject, ways.Length)];

    private string Lazily(string topic, object subject, params Func<string>[] ways) => ways[Way(topic, subject, ways.Length)]();

    private string Text(Variable variable) => _bindings[variable].Value;

    private string Operand(Let let, int index = 0) => Text(let.Operands[index]);

    private bool IsUsed(Let let) => _uses.Contains(let.Name);

    private string Program(Specimen specimen)
    {
        Statics(specimen.Statics);
        var isAsync = IsAsync("main");

        // Static fields are initialised when the first one is read.
        var main = string.Concat(specimen.Statics.Body.Where(let => let.Form == Form.New).Select(let => $"_ = {Text(let.Name)};\n"))
            + In(isAsync, () => Statements(specimen.Main));
        var signature = $"static {(isAsync ? "async Task" : "void")}";
        main = specimen.IsLibrary ? $"public static class Library{Braces($"public {signature} Run(){Braces(main)}\n")}\n"
            : main.Length == 0 || OneIn(2, "entry point", "") ? $"static class Program{Braces($"{signature} Main(){Braces(main)}\n")}\n"
            : main;
        return string.Join("\n", [main, .. _declarations.Distinct().Select(declaration => declaration + "\n")]);
    }

    private string In(bool isAsync, Func<string> print)
    {
        (var outer, _inAsync) = (_inAsync, isAsync);
        var text = print();
        _inAsync = outer;
        return text;
    }

    private string Body(Block block) => Braces(Statements(block));

    /// <param name="yield">Makes the statement that hands on the block's result.</param>
    private string Statements(Block block, Func<string, string>? yield = null)
    {
        var text = new StringBuilder();
        for (var i = 0; i < block.Body.Length; i++)
        {
            var let = block.Body[i];
            var next = block.Body.ElementAtOrDefault(i + 1);
            text.Append(Padding(let));
            if (next is not null && CanStart(let, next) && OneIn(2, "before the first await", let))
            {
                text.Append(StartedBy(let, next)).Append('\n');
                i++;
                continue;
            }

            var isUsedNext = next is null ? block.Result == let.Name : EvaluatesOnce(next) && next.Operands.Contains(let.Name);
            var canInline = isUsedNext && _uses[let.Name].Count() == 1;
            text.Append(Statement(let, canInline) is { Length: > 0 } statement ? statement + "\n" : "");
        }

        return block.Result is { } result ? $"{text}{yield!(Text(result))}\n" : text.ToString();
    }

    /// <summary>Whether each operand is printed once, and evaluated before the step does anything.</summary>
    private static bool EvaluatesOnce(Let let) => let.Operands.Length > 0 && let.Form switch
    {
        Form.Member => let.Name.Sort is not (Sort.Cell or Sort.Function),
        Form.Serve or Form.Lock or Form.Spawn => false,
        _ => true,
    };

    private string Statement(Let let, bool canInline) => Detour(let) ?? IndirectJoin(let) ?? DirectStatement(let, canInline);

    private string DirectStatement(Let let, bool canInline)
    {
        if (let.Form == Form.NewCell && OneIn(4, "boxed", let))
        {
            return BoxedCell(let);
        }

        if (Deconstruction(let) is { } deconstruction)
        {
            return deconstruction;
        }

        if (Alias(let))
        {
            return "";
        }

        if (let.Form == Form.Spawn && !IsUsed(let) && Detached(let) is { } detached)
        {
            return detached;
        }

        if (Expression(let) is not { } expression)
        {
            return Compound(let);
        }

        if (let.Name.Sort == Sort.Unit || !IsUsed(let))
        {
            return let.Name.Sort == Sort.Unit ? $"{expression};" : $"_ = {expression};";
        }

        if (canInline && let.Form != Form.NewCell && let.Name.Sort != Sort.Thread && !OneIn(4, "temporary", let))
        {
            Bind(let.Name, expression.StartsWith("await ", StringComparison.Ordinal) ? $"({expression})" : expression, isPure: false);
            return "";
        }

        return Definition(let, expression);
    }

    private string Definition(Let let, string value)
    {
        var type = let.Name.Sort is Sort.Cell || OneIn(4, "explicit type", let) ? Type(let.Name.Sort) : "var";
        var declaration = $"{type} {Bind(let.Name)}";
        return OneIn(16, "deconstruction", let) ? $"({declaration}, _) = ({value}, 0);" : $"{declaration} = {value};";
    }

    /// <summary>The step as one expression, or null if it needs a statement.</summary>
    private string? Expression(Let let) => let.Form switch
    {
        Form.Create => Create(let),
        Form.Send => Send(let),
        Form.TrySend => $"_ = {Roundabout(let)}.{(IsBcl ? "Writer.TryWrite" : "TrySend")}({Message(let)})",
        Form.Receive => Receive(let),
        Form.Pair => Pair(let),
        Form.First or Form.Second or Form.Member => Selection(let),
        Form.Lambda => FunctionValue(let),
        Form.Apply => Apply(let),
        Form.New => $"new {Name(let.Operands[0])}({string.Join(", ", let.Operands.Skip(1).Select(Text))})",
        Form.Constant => $"{let.Number}",
        Form.Flip => Flip,
        Form.Case when let.Blocks is [{ Body: [], Result: { } a }, { Body: [], Result: { } b }] =>
            $"({Operand(let)} == 0 ? {Text(a)} : {Text(b)})",
        Form.NewCell or Form.Load => Operand(let),
        Form.Store => Store(let),
        Form.Exchange => Exchange(let),
        Form.NewBag => $"new {Type(let.Name.Sort)}()",
        Form.Add => $"{Operand(let)}.{(let.Operands[1].Sort == Sort.Task ? "Add" : "Enqueue")}({Operand(let, 1)})",
        Form.NewLock => NewLock(let),
        Form.Spawn => let.Name.Sort == Sort.Thread ? null : Spawn(let),
        Form.Fork => Fork(let),
        Form.Join or Form.JoinAny or Form.TimeOut => Join(let),
        _ => null,
    };

    /// <param name="declared">Whether the step's variable is a field.</param>
    private string Compound(Let let, bool declared = false) => let.Form switch
    {
        Form.TryReceive => TryReceive(let),
        Form.Serve => Serve(let),
        Form.Lambda => Function(let),
        Form.Case when let.Name.Sort != Sort.Unit => AssigningCase(let, declared),
        Form.Case when Impatient(let) is { } wait => wait,
        Form.Case => Case(let, null),
        Form.Loop => Loop(let),
        Form.Each => ForEach(let, Bind(let.Blocks[0].Parameters[0]), Operand(let), Body(let.Blocks[0]), isAsync: false),
        Form.Spawn => NewThread(let, declared),
        Form.Lock => Lock(let),
        Form.Catch => Catch(let),
        Form.Finally when !Leaves(let.Blocks[0], Form.Break) && OneIn(6, "iterator", let) =>
            Iterate(let, $"try{Braces("yield return 0;\n")}\nfinally{Body(let.Blocks[1])}", Body(let.Blocks[0])),
        Form.Finally when OneIn(2, "using", let) => $"using ({Disposable(let)}){Body(let.Blocks[0])}",
        Form.Finally => $"try{Body(let.Blocks[0])}\nfinally{Body(let.Blocks[1])}",
        Form.Throw => Lazily("throw", let, () => "throw new InvalidOperationException();", () => "_ = int.Parse(\"one\");", () =>
            Declare("static class Failure { public static void Raise() => throw new InvalidOperationException(); }", "Failure.Raise();")),
        Form.Return => "return;",
        Form.Break => "break;",
        _ => throw new InvalidOperationException($"{let.Form} is not a statement."),
    };

    /// <summary>Adds a type to the file, and returns the code that uses it.</summary>
    private string Declare(string declaration, string use)
    {
        _declarations.Add(declaration);
        return use;
    }
}
