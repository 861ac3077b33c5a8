using Topology.Analyzer.Model;

namespace Topology.Analyzer.Lowering;

/// <summary>All that the analysis knows about library members, by the name of the type and the member.</summary>
internal static class Library
{
    private const string Channels = "System.Threading.Channels.";
    private const string Tasks = "System.Threading.Tasks.";
    private const string Threading = "System.Threading.";
    private const string Compiler = "System.Runtime.CompilerServices.";
    private const string Linq = "System.Linq.Enumerable System.Linq.AsyncEnumerable";
    private const string Generic = "System.Collections.Generic.";
    private const string Concurrent = "System.Collections.Concurrent.";

    private const string Collections = $"{Generic}List {Generic}Dictionary {Generic}HashSet {Generic}Queue {Generic}Stack {Generic}ValueCollection "
        + $"{Concurrent}ConcurrentDictionary {Concurrent}ConcurrentQueue {Concurrent}ConcurrentBag {Concurrent}ConcurrentStack";

    private const string Hosting = "Microsoft.Extensions.Hosting.";
    private const string Container = "Microsoft.Extensions.DependencyInjection.";

    private static readonly (string Types, string Members, Meaning Meaning)[] s_table =
    [
        ("Topology.Chan", "Send SendAsync", Meaning.Send),
        ("Topology.Chan", "TrySend", Meaning.TrySend),
        ("Topology.Chan", "Receive ReceiveAsync", Meaning.Receive),
        ("Topology.Chan", "TryReceive", Meaning.TryReceive),
        ("Topology.Chan", "ReceiveAllAsync", Meaning.ReceiveAll),
        ("Topology.Chan", "Complete TryComplete", Meaning.Complete),
        ("Topology.Chan", "AsChannel", Meaning.Adapter),
        ("Topology.Chan", "SendEvent", Meaning.SendEvent),
        ("Topology.Chan", "ReceiveEvent", Meaning.ReceiveEvent),
        ("Topology.ChanEvent", "Always", Meaning.Always),
        ("Topology.ChanEvent", "Choose", Meaning.Choose),
        ("Topology.ChanEvent", "Guard", Meaning.Guard),
        ("Topology.ChanEvent", "Wrap", Meaning.Wrap),
        ("Topology.ChanEvent", "WrapAsync", Meaning.WrapAsync),
        ("Topology.ChanEvent", "WrapAbort", Meaning.WrapAbort),
        ("Topology.ChanEvent", "Sync SyncAsync", Meaning.Sync),

        (Channels + "Channel", "Reader", Meaning.Reader),
        (Channels + "Channel", "Writer", Meaning.Writer),
        (Channels + "ChannelWriter", "WriteAsync", Meaning.Send),
        (Channels + "ChannelWriter", "TryWrite", Meaning.TrySend),
        (Channels + "ChannelWriter", "WaitToWriteAsync", Meaning.WaitToSend),
        (Channels + "ChannelWriter", "Complete TryComplete", Meaning.Complete),
        (Channels + "ChannelReader", "ReadAsync", Meaning.Receive),
        (Channels + "ChannelReader", "TryRead", Meaning.TryReceive),
        (Channels + "ChannelReader", "TryPeek", Meaning.Peek),
        (Channels + "ChannelReader", "WaitToReadAsync", Meaning.WaitToReceive),
        (Channels + "ChannelReader", "ReadAllAsync", Meaning.ReceiveAll),
        (Channels + "ChannelReader", "Count", Meaning.Count),
        (Channels + "ChannelReader", "Completion CanCount", Meaning.Inspect),
        (Channels + "ChannelReader", "CanPeek", Meaning.Harmless),

        (Tasks + "Task", "Run", Meaning.Run),
        (Tasks + "TaskFactory", "StartNew", Meaning.Spawn),
        (Threading + "ThreadPool", "QueueUserWorkItem UnsafeQueueUserWorkItem", Meaning.Spawn),
        (Threading + "CancellationToken", "Register UnsafeRegister", Meaning.Spawn),
        ($"{Hosting}IHostBuilder {Hosting}HostingHostBuilderExtensions", "ConfigureServices", Meaning.Spawn),
        (Tasks + "Task", "ContinueWith", Meaning.ContinueWith),
        ($"{Threading}Thread {Tasks}Task", ".ctor", Meaning.NewThread),
        ($"{Threading}Thread {Tasks}Task", "Start UnsafeStart", Meaning.StartThread),
        (Threading + "Thread", "Join", Meaning.Wait),
        (Threading + "Thread", "IsBackground Name Priority ManagedThreadId Sleep", Meaning.Harmless),
        ("System.Lazy", ".ctor", Meaning.NewLazy),
        (Tasks + "Parallel", "For ForEach ForAsync ForEachAsync", Meaning.ParallelLoop),
        (Tasks + "Parallel", "Invoke", Meaning.ParallelInvoke),
        (Generic + "List System.Array", "ForEach", Meaning.CallEach),
        ("System.Linq.Enumerable", "Sum Count Any All Min Max Average", Meaning.CallEach),
        (Linq, "Select", Meaning.Select),
        (Linq, "Where TakeWhile", Meaning.Where),
        (Linq, "Take", Meaning.View),
        (Tasks + "TaskAsyncEnumerableExtensions", "ToBlockingEnumerable", Meaning.View),
        (Linq, "ToArray ToList ToArrayAsync ToListAsync", Meaning.Materialize),
        (Linq, "First FirstOrDefault Last LastOrDefault Single SingleOrDefault ElementAt", Meaning.Pick),
        (Linq, "FirstAsync FirstOrDefaultAsync LastAsync SingleAsync CountAsync AnyAsync SumAsync MinAsync MaxAsync", Meaning.Pick),
        ($"{Generic}IEnumerable {Generic}IAsyncEnumerable", "GetEnumerator GetAsyncEnumerator", Meaning.GetEnumerator),
        ($"System.Collections.IEnumerator {Generic}IAsyncEnumerator", "MoveNext MoveNextAsync", Meaning.MoveNext),
        ($"{Generic}IEnumerator {Generic}IAsyncEnumerator", "Current", Meaning.Current),
        ("System.Linq.Enumerable", "Append Concat", Meaning.Concat),

        (Collections, ".ctor", Meaning.NewCollection),
        (Collections, "Add TryAdd GetOrAdd Insert Enqueue Push this[] Remove TryRemove Contains ContainsKey IndexOf", Meaning.Element),
        (Collections, "TryGetValue Dequeue TryDequeue Pop TryPop Peek TryPeek TryTake", Meaning.Element),
        (Generic + "CollectionExtensions", "GetValueOrDefault Remove TryAdd", Meaning.Element),
        (Collections, "Keys Values ToArray", Meaning.View),
        (Generic + "KeyValuePair", "Key Value", Meaning.View),
        (Collections + " System.Array", "Count Length IsEmpty Clear RemoveAt", Meaning.Harmless),

        ($"{Tasks}Task {Tasks}ValueTask", "FromResult", Meaning.FromResult),
        (Tasks + "ValueTask", ".ctor", Meaning.NewValueTask),
        ($"{Tasks}Task {Tasks}ValueTask", "ConfigureAwait", Meaning.ConfigureAwait),
        ($"{Tasks}Task {Tasks}ValueTask", "AsTask Preserve GetAwaiter", Meaning.Identity),
        ($"{Compiler}ConfiguredTaskAwaitable {Compiler}ConfiguredValueTaskAwaitable", "GetAwaiter", Meaning.Identity),
        ($"{Tasks}TaskAsyncEnumerableExtensions {Compiler}ConfiguredCancelableAsyncEnumerable", "ConfigureAwait WithCancellation", Meaning.Identity),
        (Tasks + "TaskExtensions", "Unwrap", Meaning.Unwrap),
        (Tasks + "Task", "WhenAll", Meaning.WhenAll),
        (Tasks + "Task", "WhenAny", Meaning.WhenAny),
        (Tasks + "Task", "WaitAll", Meaning.WaitAll),
        (Tasks + "Task", "WaitAsync", Meaning.WaitAsync),
        ($"{Tasks}Task {Tasks}ValueTask", "Wait Result", Meaning.Wait),
        ($"{Compiler}TaskAwaiter {Compiler}ValueTaskAwaiter {Compiler}ConfiguredTaskAwaiter {Compiler}ConfiguredValueTaskAwaiter", "GetResult", Meaning.Wait),
        ($"{Tasks}Task {Tasks}ValueTask", "IsCompleted IsCompletedSuccessfully IsFaulted IsCanceled", Meaning.IsCompleted),
        (Tasks + "Task", "Delay Yield CompletedTask Factory Id Exception", Meaning.Harmless),

        (Tasks + "TaskCompletionSource", "SetResult TrySetResult", Meaning.Signal),
        ($"{Threading}ManualResetEventSlim {Threading}EventWaitHandle {Threading}CountdownEvent", "Set Signal", Meaning.Signal),
        ($"{Threading}ManualResetEventSlim {Threading}WaitHandle {Threading}CountdownEvent", "Wait WaitOne", Meaning.WaitForSignal),
        ($"{Threading}Thread {Tasks}Task", "IsAlive Status WaitAny", Meaning.WaitForSignal),

        ($"{Threading}Monitor {Threading}Lock", "Enter EnterScope", Meaning.Enter),
        ($"{Threading}Monitor {Threading}Lock", "TryEnter", Meaning.TryEnter),
        ($"{Threading}Monitor {Threading}Lock", "Exit", Meaning.Exit),
        (Threading + "Scope", "Dispose", Meaning.Exit),
        (Threading + "Monitor", "Wait", Meaning.WaitForPulse),
        (Threading + "Monitor", "Pulse PulseAll IsEntered", Meaning.Harmless),
        (Threading + "SemaphoreSlim", ".ctor", Meaning.NewSemaphore),
        (Threading + "SemaphoreSlim", "Wait WaitAsync", Meaning.WaitForPermit),
        (Threading + "SemaphoreSlim", "Release", Meaning.Exit),
        (Threading + "SemaphoreSlim", "CurrentCount Dispose", Meaning.Harmless),
        (Threading + "Volatile", "Read", Meaning.VolatileRead),
        (Threading + "Volatile", "Write", Meaning.VolatileWrite),
        (Threading + "Interlocked", "Exchange", Meaning.Exchange),
        (Threading + "Interlocked", "CompareExchange", Meaning.CompareExchange),
        (Threading + "Interlocked", "Increment Decrement", Meaning.Increment),

        ($"System.Object System.ValueType {Threading}Lock {Hosting}BackgroundService", ".ctor", Meaning.Harmless),
        ("System.Object", "GetType ReferenceEquals", Meaning.Harmless),
        ("System.Object", "ToString GetHashCode", Meaning.Describe),
        ("System.GC", "KeepAlive SuppressFinalize", Meaning.Harmless),
        ("System.ArgumentNullException System.ObjectDisposedException", "ThrowIfNull ThrowIf", Meaning.Harmless),
        ("System.Nullable", "Value", Meaning.Identity),
        ("System.Nullable", "HasValue", Meaning.Harmless),

        (Container + "ServiceCollectionServiceExtensions", "AddSingleton", Meaning.RegisterSingleton),
        (Container + "Extensions.ServiceCollectionDescriptorExtensions", "TryAddSingleton", Meaning.RegisterSingleton),
        (Container + "ServiceCollectionHostedServiceExtensions", "AddHostedService", Meaning.RegisterSingleton),
    ];

    private static readonly ILookup<string, (string Type, Meaning Meaning)> s_byMember = s_table
        .SelectMany(row => row.Types.Split(' ').SelectMany(type => row.Members.Split(' ').Select(member => (member, type, row.Meaning))))
        .ToLookup(entry => entry.member, entry => (entry.type, entry.Meaning));

    private static readonly string[] s_taskTypes =
        [Tasks + "Task", Tasks + "ValueTask", Compiler + "ConfiguredTaskAwaitable", Compiler + "ConfiguredValueTaskAwaitable"];

    private static readonly string[] s_reflecting =
    [
        "System.Reflection", "System.Text.Json", "System.Net.Http.Json", "System.Xml.Serialization", "System.Runtime.Serialization", "System.ComponentModel",
        "System.Web", "System.Windows", "System.ServiceModel", "Microsoft.Extensions.Configuration",
    ];

    public static Meaning MeaningOf(ISymbol member) => member switch
    {
        IMethodSymbol { AssociatedSymbol: { } property } accessor =>
            MeaningOf(property) is var meaning && (accessor.MethodKind == MethodKind.PropertyGet || meaning is Meaning.Harmless or Meaning.Element)
                ? meaning
                : Meaning.Unknown,
        IMethodSymbol { MethodKind: MethodKind.Conversion } conversion when member.ContainingType.Is(Channels + "Channel") =>
            conversion.ReturnType.Name == "ChannelReader" ? Meaning.Reader : Meaning.Writer,
        IMethodSymbol { Name: "GetValueOrDefault", Parameters: [] } when member.ContainingType.Is("System.Nullable") => Meaning.Identity,
        _ => s_byMember[member.Name].FirstOrDefault(entry => member.ContainingType.Is(entry.Type)).Meaning,
    };

    public static bool AddsToList(IMethodSymbol method) => method.Name is "Add" or "AddRange" && method.ContainingType.Is(Generic + "List");

    public static bool IsTask(this ITypeSymbol? type) => type is not null && s_taskTypes.Any(type.Is);

    public static bool IsTaskList(this ITypeSymbol? type) => type switch
    {
        IArrayTypeSymbol array => array.ElementType.IsTask(),
        INamedTypeSymbol { TypeArguments: [var element] } => type.Is(Generic + "List") && element.IsTask(),
        _ => false,
    };

    public static bool MayBeTask(this ITypeSymbol type) =>
        type is { SpecialType: SpecialType.System_Object } or { TypeKind: TypeKind.TypeParameter or TypeKind.Error } || type.IsJoinable() || type.IsTaskList();

    public static bool IsJoinable(this ITypeSymbol? type) => type.IsTask() || type.Is(Threading + "Thread");

    /// <summary>Whether the type has this namespace and name, whatever its arity and the types around it.</summary>
    public static bool Is(this ITypeSymbol? type, string fullName)
    {
        var end = fullName.Length;
        for (ISymbol? part = type; part is not null; part = part.ContainingNamespace)
        {
            if (part is INamespaceSymbol { IsGlobalNamespace: true })
            {
                return end < 0;
            }

            var start = end - part.Name.Length;
            if (start < 0 || string.CompareOrdinal(fullName, start, part.Name, 0, part.Name.Length) != 0 || (start > 0 && fullName[start - 1] != '.'))
            {
                return false;
            }

            end = start - 1;
        }

        return false;
    }

    public static bool IsUnder(this ISymbol symbol, params string[] namespaces)
    {
        var name = symbol.ContainingNamespace?.ToDisplayString() + ".";
        return namespaces.Any(prefix => name.StartsWith(prefix + ".", StringComparison.Ordinal));
    }

    /// <summary>Whether the code of this member is known not to call the members of its arguments by reflection.</summary>
    public static bool IsPlatform(this ISymbol symbol) =>
        symbol.IsUnder("System", "Microsoft.Extensions", "Topology") && !symbol.IsUnder(s_reflecting)
            && !symbol.ContainingType.Is("System.Delegate") && symbol.ContainingType?.Name.StartsWith("Options", StringComparison.Ordinal) != true;

    public static Operation? AsOperation(this Meaning meaning) => meaning switch
    {
        Meaning.Send => Operation.Send,
        Meaning.TrySend => Operation.TrySend,
        Meaning.WaitToSend => Operation.WaitToSend,
        Meaning.Receive => Operation.Receive,
        Meaning.TryReceive => Operation.TryReceive,
        Meaning.Peek => Operation.Peek,
        Meaning.WaitToReceive => Operation.WaitToReceive,
        Meaning.Complete => Operation.Complete,
        Meaning.Count => Operation.Count,
        Meaning.Inspect => Operation.Inspect,
        _ => null,
    };
}
