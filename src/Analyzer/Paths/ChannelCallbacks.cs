using Topology.Analyzer.Flow;
using Topology.Analyzer.Model;

namespace Topology.Analyzer.Paths;

/// <summary>
/// Decides whether a channel's operations can run code of the program on their own thread: an <c>itemDropped</c> callback,
/// a comparer, or the continuation of a partner. That code can enter a monitor which the operation's caller holds.
/// </summary>
internal sealed class ChannelCallbacks(Origins origins)
{
    /// <summary>The sides whose operations can.</summary>
    public Ends Of(Create creation) => creation switch
    {
        { Options: { } options } when origins.Of(options)?.TrueForAll(IsAsynchronous) is not true => Ends.Both,
        { HasDropCallback: true } when !OnlyCounts(creation.DropCallback) => Ends.Send,
        { HandsOutMessages: true, IsUnbounded: true } => Ends.Both,
        _ => 0,
    };

    private static bool OnlyCounts(Variable? callback) =>
        callback?.Original.Definition is Function { Callee.Nested: { Defect: null } lambda }
        && lambda.Nodes.TrueForAll(node => node.Instruction
            is Skip or Unlikely or Declare or Null or Copy or Return or Access { Field: { IsStatic: false } or { Symbol: null } });

    /// <summary>Whether the node makes options that stay in sight, and never allow synchronous continuations.</summary>
    private bool IsAsynchronous(Node made) => made.Instruction is NewOptions && origins.Destinations.UsesOf(made) is { } uses
        && uses.TrueForAll(use => use.Instruction
            is Create or (OptionAccess and not SetOption { Option: ChannelOption.AllowSynchronousContinuations, Constant: not 0 }));
}
