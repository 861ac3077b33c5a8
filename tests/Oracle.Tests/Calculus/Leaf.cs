namespace Topology.Oracle.Calculus;

/// <summary>A block under way. A stack of them is Logan's state: an expression, its environment and its continuations.</summary>
/// <param name="owner">The step that entered the block.</param>
internal sealed class Frame(Let owner, Block block, Scope scope)
{
    public Let Owner => owner;

    public Block Block => block;

    public Scope Scope { get; set; } = scope;

    public int Position { get; set; }

    /// <summary>How often the step at <see cref="Position"/> has run its body.</summary>
    public int Rounds { get; set; }

    /// <summary>The items that the step at <see cref="Position"/> runs over.</summary>
    public object?[] Snapshot { get; set; } = [];

    /// <summary>The lock to release when this block ends.</summary>
    public LockValue? Held { get; init; }

    /// <summary>The throw, return or break to resume when this cleanup ends.</summary>
    public Form? Interrupted { get; init; }
}

/// <summary>A leaf of the trace pool: the tip of a thread of control.</summary>
internal sealed class Leaf(ControlPath path, Past past)
{
    public ControlPath Path { get; set; } = path;

    public Past Past { get; set; } = past;

    public Stack<Frame> Frames { get; } = new();

    /// <summary>The operation in flight.</summary>
    public Attempt? Attempt { get; set; }

    /// <summary>The threads that must end before this one goes on.</summary>
    public Leaf[]? Awaited { get; set; }

    /// <summary>The task that must end before this one starts.</summary>
    public Leaf? Antecedent { get; set; }

    public bool HasEnded { get; set; }

    public bool Threw { get; set; }

    /// <summary>The next step, or null at the end of a block.</summary>
    public Let? Next => Frames.TryPeek(out var frame) && frame.Position < frame.Block.Body.Length ? frame.Block.Body[frame.Position] : null;

    /// <summary>An operand of the next step, or null if it has no such operand.</summary>
    public object? Operand(int index) => index < Next!.Operands.Length ? Frames.Peek().Scope[Next.Operands[index]] : null;

    /// <summary>Ends the next step with its result.</summary>
    public void Bind(object? value = null, Label label = Label.Next)
    {
        var (frame, name) = (Frames.Peek(), Next!.Name);
        frame.Scope = value is null && ReferenceEquals(name.Sort, Sort.Unit) ? frame.Scope : frame.Scope.With(name, value);
        frame.Position++;
        frame.Rounds = 0;
        Path = Path.Then(label, name);
    }

    /// <summary>Runs a block on behalf of the next step.</summary>
    public void Enter(Block block, Scope? scope = null, object?[]? arguments = null, LockValue? held = null, Form? interrupted = null)
    {
        scope ??= Frames.Peek().Scope;
        for (var i = 0; i < block.Parameters.Length; i++)
        {
            scope = scope.With(block.Parameters[i], arguments![i]);
        }

        Path = Path.Then(Label.Call, Next!.Name);
        Frames.Push(new Frame(Next, block, scope) { Held = held, Interrupted = interrupted });
    }

    /// <summary>Ends the innermost block normally.</summary>
    public void Leave()
    {
        var frame = Pop();
        if (Frames.Count == 0)
        {
            HasEnded = true;
        }
        else if (frame.Interrupted is { } exit)
        {
            Unwind(exit);
        }
        else if (IsGuardedBy(frame, Form.Finally))
        {
            Enter(frame.Owner.Blocks[1]);
        }
        else if (frame.Owner.Form is not (Form.Loop or Form.Each or Form.Serve))
        {
            Bind(frame.Owner.Form == Form.New ? frame.Scope : frame.Block.Result is { } result ? frame.Scope[result] : null, Label.Return);
        }
    }

    /// <summary>Ends blocks until one takes the throw, return or break.</summary>
    public void Unwind(Form exit)
    {
        while (true)
        {
            var frame = Pop();
            if (Frames.Count == 0)
            {
                // An exception that leaves a thread ends the process, so no join sees that thread end.
                Threw = exit == Form.Throw;
                HasEnded = !Threw || frame.Owner.Name.Sort != Sort.Thread;
                return;
            }

            if (IsGuardedBy(frame, Form.Finally) || (exit == Form.Throw && IsGuardedBy(frame, Form.Catch)))
            {
                Enter(frame.Owner.Blocks[1], interrupted: frame.Owner.Form == Form.Finally ? exit : null);
                return;
            }

            if ((exit, frame.Owner.Form) is (Form.Return, Form.Apply) or (Form.Break, Form.Loop))
            {
                Bind(null, Label.Return);
                return;
            }
        }
    }

    private static bool IsGuardedBy(Frame frame, Form form) =>
        frame.Owner.Form == form && ReferenceEquals(frame.Block, frame.Owner.Blocks[0]);

    private Frame Pop()
    {
        var frame = Frames.Pop();
        if (frame.Held is { } held)
        {
            held.Owner = null;
            held.Permits.Enqueue(Past);
        }

        return frame;
    }
}
