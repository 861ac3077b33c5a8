namespace Topology.Oracle.Calculus;

/// <summary>
/// One run of a program: Logan's trace pool, grown a leaf at a time by <see cref="ConcurStep"/>.
/// A step that no other thread can tell from its neighbours runs at once; among the others, the chooser
/// picks. Every leaf carries its <see cref="Past"/>, so one run stands for all the interleavings that
/// differ from it only in the order of independent steps. A bound only ever cuts a run short.
/// </summary>
internal sealed class TracePool
{
    private const int MaxSteps = 1500;
    private const int MaxLeaves = 40;
    private const int MaxLoopRounds = 2;
    private const int MaxServedMessages = 4;

    private readonly Func<int, int> _choose;
    private readonly List<Leaf> _leaves = [];
    private readonly Dictionary<Variable, int> _zeroes = [];
    private int _steps;
    private int _attempts;

    /// <param name="choose">Picks a number below its argument.</param>
    public TracePool(Block program, Func<int, int> choose)
    {
        _choose = choose;
        _leaves.Add(new Leaf(ControlPath.Empty, default));
        _leaves[0].Frames.Push(new Frame(new Let(new(0, Sort.Thread), Form.Spawn, [], [program]), program, Scope.Empty));

        var racing = new List<Leaf>();
        while (!IsCut)
        {
            var before = _steps;
            racing.Clear();
            for (var i = 0; i < _leaves.Count; i++)
            {
                var leaf = _leaves[i];
                while (!IsCut && CanStep(leaf))
                {
                    if (Races(leaf))
                    {
                        racing.Add(leaf);
                        break;
                    }

                    ConcurStep(leaf);
                }
            }

            if (_steps == before)
            {
                if (racing.Count == 0)
                {
                    break;
                }

                ConcurStep(racing[choose(racing.Count)]);
            }
        }
    }

    public List<ChannelValue> Channels { get; } = [];

    /// <summary>Whether a deadlock or a bound kept some thread from its end. A server that waits has no end.</summary>
    public bool IsStuck => IsCut || _leaves.Exists(leaf => leaf.Frames.Count > 0 && leaf.Next?.Form != Form.Serve);

    private bool IsCut => _steps >= MaxSteps || _attempts >= Past.Capacity || _leaves.Count >= MaxLeaves;

    private static bool CanStep(Leaf leaf) => leaf.Frames.Count > 0 && leaf.Next?.Form switch
    {
        _ when leaf.Antecedent is { } antecedent => antecedent.HasEnded,
        _ when leaf.Awaited is { } awaited => Array.TrueForAll(awaited, other => other.HasEnded),
        Form.Serve when leaf.Frames.Peek().Rounds == MaxServedMessages => false,
        Form.Send when leaf.Attempt is not null => !((ChannelValue)leaf.Operand(0)!).IsRendezvous,
        Form.Receive or Form.Serve when leaf.Attempt is not null =>
            leaf.Operand(0) is ChannelValue { Buffer.Count: > 0 } or ChannelValue { Offers.Count: > 0 },
        Form.Lock => leaf.Operand(0) is LockValue gate && (gate.Permits.Count > 0 || gate.Owner == leaf),
        Form.JoinAny => Operands(leaf).Cast<Leaf>().Any(other => other.HasEnded),
        _ => true,
    };

    private static bool Races(Leaf leaf) => leaf.Awaited is null && (leaf.Attempt is not null
        || leaf.Next?.Form is Form.Load or Form.Store or Form.Exchange or Form.Add or Form.Each or Form.Lock or Form.JoinAny);

    private static object?[] Operands(Leaf leaf) => Array.ConvertAll(leaf.Next!.Operands, operand => leaf.Frames.Peek().Scope[operand]);

    private void ConcurStep(Leaf leaf)
    {
        _steps++;
        if (leaf.Antecedent is { } antecedent)
        {
            leaf.Past = leaf.Past.After(antecedent.Past);
            leaf.Antecedent = null;
        }
        else if (leaf.Awaited is { } awaited)
        {
            EndWait(leaf, awaited);
        }
        else if (leaf.Next is not { } let)
        {
            leaf.Leave();
        }
        else if (let.Side is not { } side)
        {
            Step(leaf, let, leaf.Frames.Peek());
        }
        else if (leaf.Attempt is null)
        {
            BeginOperation(leaf, let, side);
        }
        else if (side == Side.Senders)
        {
            EndSend(leaf);
        }
        else
        {
            EndReceive(leaf, let);
        }
    }

    private void Step(Leaf leaf, Let let, Frame frame)
    {
        switch (let.Form, leaf.Operand(0))
        {
            case (Form.Create, _):
                Channels.Add(new ChannelValue(let));
                leaf.Bind(Channels[^1]);
                break;
            case (Form.Apply, Closure function):
                leaf.Enter(function.Definition.Blocks[0], function.Scope.With(function.Definition.Name, function), [leaf.Operand(1)]);
                break;
            case (Form.New, Closure type):
                leaf.Enter(type.Definition.Blocks[0], type.Scope, Operands(leaf)[1..]);
                break;
            case (Form.Case, int flag):
                leaf.Enter(let.Blocks[flag]);
                break;
            case (Form.Loop, _) when let.Number > 0 ? frame.Rounds < let.Number : frame.Rounds < MaxLoopRounds && _choose(2) == 0:
                frame.Rounds++;
                leaf.Enter(let.Blocks[0]);
                break;
            case (Form.Each, CellValue bag):
                frame.Snapshot = frame.Rounds == 0 ? (object?[])Read(leaf, bag)! : frame.Snapshot;
                if (frame.Rounds < frame.Snapshot.Length)
                {
                    leaf.Enter(let.Blocks[0], arguments: [frame.Snapshot[frame.Rounds++]]);
                }
                else
                {
                    leaf.Bind();
                }

                break;
            case (Form.Fork, _):
                var bodies = let.Blocks.SelectMany(block => Enumerable.Repeat(block, let.Number));
                leaf.Awaited = [.. bodies.Select(body => Spawn(leaf, body))];
                break;
            case (Form.Join, var first):
                leaf.Awaited = [.. (first is CellValue tasks ? (object?[])Read(leaf, tasks)! : Operands(leaf)).Cast<Leaf>()];
                break;
            case (Form.Lock, LockValue gate) when gate.Owner != leaf:
                leaf.Past = leaf.Past.After(gate.Permits.Dequeue());
                gate.Owner = let.Operands[0].Sort == Sort.Monitor ? leaf : null;
                leaf.Enter(let.Blocks[0], held: gate);
                break;
            case (Form.Lock or Form.Catch or Form.Finally, _):
                leaf.Enter(let.Blocks[0]);
                break;
            case (Form.Throw or Form.Return or Form.Break, _):
                leaf.Unwind(let.Form);
                break;
            case var (_, first):
                leaf.Bind(Evaluate(leaf, let, first));
                break;
        }
    }

    /// <summary>The steps that yield a value without entering a block.</summary>
    private object? Evaluate(Leaf leaf, Let let, object? first) => (let.Form, first) switch
    {
        (Form.Pair, _) => Operands(leaf),
        (Form.First, object?[] pair) => pair[0],
        (Form.Second, object?[] pair) => pair[1],
        (Form.Lambda or Form.Class, _) => new Closure(let, leaf.Frames.Peek().Scope),
        (Form.Member, Scope instance) => instance[let.Member!],
        (Form.Constant, _) => let.Number,
        (Form.Flip, _) => Flip(let),
        (Form.NewCell, _) => new CellValue(first),
        (Form.NewBag, _) => new CellValue(Array.Empty<object?>()),
        (Form.NewLock, _) => new LockValue(let.Number),
        (Form.Load, CellValue cell) => Read(leaf, cell),
        (Form.Store, CellValue cell) => Write(leaf, cell, leaf.Operand(1), result: null),
        (Form.Exchange, CellValue cell) => Write(leaf, cell, 1, result: Read(leaf, cell)),
        (Form.Add, CellValue bag) => Write(leaf, bag, ((object?[])Read(leaf, bag)!).Append(leaf.Operand(1)).ToArray(), result: null),
        (Form.Spawn, _) => Spawn(leaf, let.Blocks[0], first as Leaf),
        (Form.JoinAny, _) => JoinAny(leaf),
        (Form.Loop or Form.TimeOut, _) => null,
        _ => throw new InvalidOperationException($"{let.Form} cannot take {first}."),
    };

    private static object? Read(Leaf leaf, CellValue cell)
    {
        leaf.Past = leaf.Past.Hearing(cell.Content.Past);
        return cell.Content.Value;
    }

    private static object? Write(Leaf leaf, CellValue cell, object? content, object? result)
    {
        cell.Content = new Parcel(content, leaf.Past);
        return result;
    }

    private int Flip(Let let)
    {
        var zeroes = _zeroes.GetValueOrDefault(let.Name);
        if ((let.Number > 0 && zeroes == let.Number) || _choose(2) == 1)
        {
            return 1;
        }

        _zeroes[let.Name] = zeroes + 1;
        return 0;
    }

    private Leaf Spawn(Leaf parent, Block body, Leaf? antecedent = null)
    {
        var child = new Leaf(parent.Path.Then(Label.Spawn, parent.Next!.Name), parent.Past) { Antecedent = antecedent };
        child.Frames.Push(new Frame(parent.Next, body, parent.Frames.Peek().Scope));
        _leaves.Add(child);
        return child;
    }

    private object? JoinAny(Leaf leaf)
    {
        var ended = Operands(leaf).Cast<Leaf>().Where(other => other.HasEnded).ToList();
        leaf.Past = leaf.Past.After(ended[_choose(ended.Count)].Past);
        return null;
    }

    private static void EndWait(Leaf leaf, Leaf[] awaited)
    {
        leaf.Awaited = null;
        leaf.Past = awaited.Aggregate(leaf.Past, (past, other) => past.After(other.Past));
        if (Array.Exists(awaited, other => other.Threw))
        {
            leaf.Unwind(Form.Throw);
        }
        else
        {
            leaf.Bind();
        }
    }

    private void BeginOperation(Leaf leaf, Let let, Side side)
    {
        var channel = (ChannelValue)leaf.Operand(0)!;
        leaf.Attempt = new Attempt(_attempts++, let, leaf);
        channel.Attempts(side).Add(leaf.Attempt);
        if (let.Form == Form.Send && channel.IsRendezvous)
        {
            channel.Offers.Add(leaf);
        }
    }

    private static void EndOperation(Leaf leaf)
    {
        leaf.Past = leaf.Past.After(leaf.Attempt!);
        leaf.Attempt = null;
    }

    private static void EndSend(Leaf leaf)
    {
        EndOperation(leaf);
        if (leaf.Operand(0) is ChannelValue { IsRendezvous: false } channel)
        {
            channel.Buffer.Enqueue(new Parcel(leaf.Operand(1), leaf.Past));
        }

        leaf.Bind();
    }

    private void EndReceive(Leaf leaf, Let let)
    {
        EndOperation(leaf);
        var channel = (ChannelValue)leaf.Operand(0)!;
        Parcel? message = channel.Offers.Count > 0 ? Rendezvous(leaf, channel) : channel.Buffer.Count > 0 ? channel.Buffer.Dequeue() : null;

        // Data are all alike, so it does not matter which receive got which.
        var isData = let.Operands[0].Sort == Sort.DataChannel;
        if (!isData || let.Form != Form.TryReceive || let.Blocks[0].Body.Length > 0)
        {
            leaf.Past = leaf.Past.Hearing(message?.Past ?? default).Hearing(isData ? default : channel.LastTake);
            channel.LastTake = leaf.Past;
        }

        if (let.Form == Form.Receive || message is null)
        {
            leaf.Bind(message?.Value);
        }
        else
        {
            leaf.Frames.Peek().Rounds++;
            leaf.Enter(let.Blocks[0], arguments: [message.Value.Value]);
        }
    }

    /// <summary>Logan's <c>LetSync</c>: a sender and a receiver step together.</summary>
    private Parcel Rendezvous(Leaf receiver, ChannelValue channel)
    {
        var sender = channel.Offers[_choose(channel.Offers.Count)];
        channel.Offers.Remove(sender);
        EndOperation(sender);
        sender.Past = sender.Past.Hearing(receiver.Past);
        var message = new Parcel(sender.Operand(1), sender.Past);
        sender.Bind();
        return message;
    }
}
