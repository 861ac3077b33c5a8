using Topology.Oracle.Calculus;

namespace Topology.Oracle.Printing;

internal sealed partial class Printer
{
    private bool IsBcl => OneIn(2, "family", "");

    public static string SiteMark(Let creation) => $"/* site {creation.Name.Id} */";

    private string Create(Let let)
    {
        var message = Type(((Sort.Channel)let.Name.Sort).Message);
        var mark = SiteMark(let);
        var chan = $"Chan.Create<{message}>({(let.Number == 0 ? "" : "Chan.Unbounded")}) {mark}";
        return !IsBcl ? chan
            : OneIn(6, "AsChannel", let) ? $"{chan}.AsChannel()"
            : let.Number == 0 || OneIn(2, "bounded", let) ? $"Channel.CreateBounded<{message}>({Math.Min(let.Number, 1000)}) {mark}"
            : $"Channel.CreateUnbounded<{message}>() {mark}";
    }

    private string Message(Let let) => let.Operands.Length > 1 ? Operand(let, 1) : $"{let.Name.Id}";

    /// <summary>The call that starts a send or a receive and returns a <see cref="ValueTask"/>.</summary>
    private string Start(Let let) => (let.Form, IsBcl) switch
    {
        (Form.Send, true) => $"{Roundabout(let)}.Writer.WriteAsync({Message(let)})",
        (Form.Send, false) => $"{Roundabout(let)}.SendAsync({Message(let)})",
        (_, true) => $"{Roundabout(let)}.Reader.ReadAsync()",
        (_, false) => $"{Roundabout(let)}.ReceiveAsync()",
    };

    private string Send(Let let) => Operation(let, "Send", Message(let));

    private string Receive(Let let) => Operation(let, "Receive", "");

    private string Operation(Let let, string member, string argument)
    {
        if ((!IsBcl || member == "Receive") && OneIn(8, "event", let))
        {
            var (channel, m) = (Operand(let), $"m{let.Name.Id}");
            var offer = IsBcl ? $"ChanEvent.Receive({channel}.Reader)" : $"{channel}.{member}Event({argument})";

            // Only plain names can move into a lambda and mean the same.
            var second = (channel + argument).All(char.IsLetterOrDigit) ? $"ChanEvent.Always(0).Then({m} => {offer})" : offer;
            var first = $"{offer}.Then({m} => ChanEvent.Always({m}))";
            offer = Pick("combinator", let, offer, $"{offer}.Wrap({m} => {m})", $"ChanEvent.Choose({offer})", first, second);
            return _inAsync ? $"await {offer}.SyncAsync()" : $"{offer}.Sync()";
        }

        return _inAsync ? Wait(let, Start(let)) : IsBcl ? Wait(let, $"{Start(let)}.AsTask()") : $"{Roundabout(let)}.{member}({argument})";
    }

    private string TryReceive(Let let)
    {
        var (member, block) = (IsBcl ? "Reader.TryRead" : "TryReceive", let.Blocks[0]);
        return block.Parameters is [var message]
            ? $"if ({Operand(let)}.{member}(out var {Bind(message)})){Body(block)}"
            : $"_ = {Roundabout(let)}.{(IsBcl && OneIn(6, "peek", let) ? "Reader.TryPeek" : member)}(out _);";
    }

    private string Serve(Let let)
    {
        var (channel, message, block) = (Operand(let), Bind(let.Blocks[0].Parameters[0]), let.Blocks[0]);
        string Drain() => $"while ({channel}.Reader.TryRead(out var {message})){Body(block)}\n";
        return (_inAsync ? Way("serve", let, IsBcl ? 3 : 2) : 0) switch
        {
            0 => $"while (true){Braces($"var {message} = {Receive(let)};\n{Statements(block)}")}",
            1 => ForEach(let, message, $"{channel}.{(IsBcl ? "Reader.ReadAllAsync" : "ReceiveAllAsync")}()", Body(block), isAsync: true),
            _ => $"while (await {channel}.Reader.WaitToReadAsync()){Braces(Drain())}",
        };
    }
}
