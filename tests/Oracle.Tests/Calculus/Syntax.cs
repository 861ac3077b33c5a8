namespace Topology.Oracle.Calculus;

/// <summary>A name that is bound once in a program.</summary>
internal sealed class Variable(int id, Sort sort)
{
    public int Id => id;

    public Sort Sort => sort;
}

/// <summary>One step of a program in Logan's normal form: every operand is a variable, and every result is named.</summary>
internal sealed record Let(Variable Name, Form Form, Variable[] Operands, Block[] Blocks, int Number = 0, Variable? Member = null)
{
    public Side? Side => Form switch
    {
        Form.Send or Form.TrySend => Calculus.Side.Senders,
        Form.Receive or Form.TryReceive or Form.Serve => Calculus.Side.Receivers,
        _ => null,
    };
}

internal enum Side
{
    Senders,
    Receivers,
}

internal sealed record Block(Variable[] Parameters, Let[] Body, Variable? Result = null)
{
    /// <summary>The steps of this block and of all the blocks in it.</summary>
    public IEnumerable<Let> Lets => Body.SelectMany(let => let.Blocks.SelectMany(block => block.Lets).Prepend(let));

    /// <summary>Every mention of a variable, here and in the blocks within.</summary>
    public IEnumerable<Variable> Uses =>
        Body.SelectMany(let => let.Operands.Concat(let.Blocks.SelectMany(block => block.Uses))).Concat(Result is null ? [] : [Result]);

    public List<Variable> FreeVariables()
    {
        var bound = new HashSet<Variable>(Parameters);
        var free = new List<Variable>();
        foreach (var let in Body)
        {
            free.AddRange(let.Operands.Concat(let.Blocks.SelectMany(block => block.FreeVariables()))
                .Where(variable => !bound.Contains(variable) && !(let.Form == Form.Lambda && variable == let.Name)));
            bound.Add(let.Name);
        }

        if (Result is not null && !bound.Contains(Result))
        {
            free.Add(Result);
        }

        return [.. free.Distinct()];
    }

    /// <summary>Puts any number of steps in the place of each step, innermost first.</summary>
    public Block Rewrite(Func<Let, IEnumerable<Let>> replace) => this with
    {
        Body = [.. Body.SelectMany(let => replace(let with { Blocks = [.. let.Blocks.Select(block => block.Rewrite(replace))] }))],
    };
}

/// <summary>A whole program.</summary>
/// <param name="Statics">Static fields, static methods and classes. Binding them has no effect.</param>
/// <param name="IsLibrary">Whether <paramref name="Main"/> is a public method, which two callers run at once.</param>
internal sealed record Specimen(Block Statics, Block Main, bool IsLibrary = false)
{
    /// <summary>The program as one closed block.</summary>
    public Block Whole => new([], [.. Statics.Body, .. IsLibrary ? [new Let(new(0, Sort.Unit), Form.Fork, [], [Main], 2)] : Main.Body]);

    public bool IsWellScoped =>
        Whole.FreeVariables().Count == 0 && !Whole.Lets.Select(let => let.Member).OfType<Variable>().Except(Members).Any();

    private IEnumerable<Variable> Members => Statics.Body.Where(let => let.Form == Form.Class)
        .SelectMany(let => let.Blocks[0].Parameters.Concat(let.Blocks[0].Body.Select(member => member.Name)));

    public Specimen Rewrite(Func<Let, IEnumerable<Let>> replace) =>
        this with { Statics = Statics.Rewrite(replace), Main = Main.Rewrite(replace) };
}
