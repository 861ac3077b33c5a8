using Topology.Oracle.Calculus;

namespace Topology.Oracle.Generation;

/// <summary>Writes a program step by step, and knows what is in scope.</summary>
internal sealed class Builder
{
    private List<Let> _body = [];
    private int _ids;

    /// <summary>The variables in scope, oldest first.</summary>
    public List<Variable> Scope { get; } = [];

    public Variable Fresh(Sort sort) => new(++_ids, sort);

    public Variable Add(Let let)
    {
        _body.Add(let);
        Scope.Add(let.Name);
        return let.Name;
    }

    public Variable Bind(Sort sort, Form form, Variable[]? operands = null, Block[]? blocks = null, int number = 0) =>
        Add(new Let(Fresh(sort), form, operands ?? [], blocks ?? [], number));

    public void Do(Form form, params Variable[] operands) => Bind(Sort.Unit, form, operands);

    public void Do(Form form, Variable[] operands, params Block[] blocks) => Bind(Sort.Unit, form, operands, blocks);

    public Variable Create(Sort message, int capacity = Chan.Unbounded) => Bind(new Sort.Channel(message), Form.Create, number: capacity);

    public Variable Spawn(Action body) => Bind(Sort.Task, Form.Spawn, blocks: [Block(body)]);

    public Variable Flip(int limit = 0) => Bind(Sort.Flag, Form.Flip, number: limit);

    /// <summary>A flag for one use. It stays out of scope, since a branch on it would be dead code.</summary>
    public Variable Constant(int value)
    {
        var constant = Bind(Sort.Flag, Form.Constant, number: value);
        Scope.Remove(constant);
        return constant;
    }

    public void If(Variable flag, Action then) => Do(Form.Case, [flag], Block(then), new Block([], []));

    public Block Block(Action body) => Block([], body);

    public Block Block(Variable[] parameters, Action body) => Yielding(parameters, () =>
    {
        body();
        return null;
    });

    public Block Yielding(Variable[] parameters, Func<Variable?> body)
    {
        var (outer, depth) = (_body, Scope.Count);
        _body = [];
        Scope.AddRange(parameters);
        var result = body();
        var block = new Block(parameters, [.. _body], result);
        Scope.RemoveRange(depth, Scope.Count - depth);
        _body = outer;
        return block;
    }
}
