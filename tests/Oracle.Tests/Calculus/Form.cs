namespace Topology.Oracle.Calculus;

/// <summary>What a <see cref="Let"/> does. Operands are given in parentheses and blocks in braces.</summary>
internal enum Form
{
    /// <summary>A channel whose capacity is the number: 0 for a rendezvous, or else unbounded.</summary>
    Create,

    /// <summary>(channel, message). The message is left out on a channel of data.</summary>
    Send,

    /// <summary>(channel, message). Fails on a rendezvous, whose receiver can always be a little late.</summary>
    TrySend,

    /// <summary>(channel)</summary>
    Receive,

    /// <summary>(channel) {run on the message, if there is one}</summary>
    TryReceive,

    /// <summary>(channel) {run on every message, for ever}</summary>
    Serve,

    /// <summary>(first, second)</summary>
    Pair,

    /// <summary>(pair)</summary>
    First,

    /// <summary>(pair)</summary>
    Second,

    /// <summary>{body}, which sees the function under its own name.</summary>
    Lambda,

    /// <summary>(function, argument)</summary>
    Apply,

    /// <summary>{constructor}, whose variables are the fields and whose lambdas are the methods.</summary>
    Class,

    /// <summary>(class, arguments)</summary>
    New,

    /// <summary>(instance), and the member to select.</summary>
    Member,

    /// <summary>The flag that the number gives.</summary>
    Constant,

    /// <summary>Either flag. A number limits how often one run gets 0 here, which bounds a recursion.</summary>
    Flip,

    /// <summary>(flag) {if 0} {otherwise}</summary>
    Case,

    /// <summary>{body}, as often as the number says, or any number of times for 0.</summary>
    Loop,

    /// <summary>(content)</summary>
    NewCell,

    /// <summary>(cell)</summary>
    Load,

    /// <summary>(cell, content)</summary>
    Store,

    /// <summary>(cell of a flag). Sets it and yields the old flag, atomically.</summary>
    Exchange,

    NewBag,

    /// <summary>(bag, item)</summary>
    Add,

    /// <summary>(bag) {run on each item of a snapshot}</summary>
    Each,

    /// <summary>{body}, after the task given as an operand has ended, if there is one.</summary>
    Spawn,

    /// <summary>{bodies}. Spawns as many copies of each as the number says, and joins them all.</summary>
    Fork,

    /// <summary>(tasks, a thread or a bag of tasks). Waits for all, then throws if one threw.</summary>
    Join,

    /// <summary>(tasks). Waits for one, and never throws.</summary>
    JoinAny,

    /// <summary>(task or thread). A wait that times out.</summary>
    TimeOut,

    /// <summary>A monitor, or a semaphore with that number of permits.</summary>
    NewLock,

    /// <summary>(lock) {body}</summary>
    Lock,

    /// <summary>{body} {handler}</summary>
    Catch,

    /// <summary>{body} {cleanup}</summary>
    Finally,

    Throw,
    Return,
    Break,
}
