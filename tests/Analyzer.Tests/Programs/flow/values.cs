// Every way that a value travels must keep two senders together.
using Topology;

var tuple = Chan.Create<int>(); // expect: senders=many receivers=none
var (first, (second, _)) = (tuple, (tuple, 1));
Race(first, second);

var anonymous = Chan.Create<int>(); // expect: senders=many receivers=none
Race(new { Out = anonymous }.Out, anonymous);

var pattern = Chan.Create<int>(); // expect: senders=many receivers=none
if ((object)new Pair(pattern, pattern) is Pair(var left, _) { Right: { } right }) Race(left, right);

var coalesced = Chan.Create<int>(); // expect: senders=many receivers=none
Chan<int>? maybe = null;
maybe ??= coalesced;
Race(maybe, args.Length switch { 0 => coalesced, _ => null! });

var initialised = Chan.Create<int>(); // expect: senders=many receivers=none
Race(new Box { Value = args.Length > 0 ? initialised : null }.Value!, initialised);

var aliased = Chan.Create<int>(); // expect: senders=many receivers=none
var box = new Box();
var same = box;
box.Value = aliased;
Race(same.Value!, aliased);

var structure = Chan.Create<int>(); // expect: senders=many receivers=none
var copied = new Holder(structure);
Race(copied.Value, structure);

var returned = Chan.Create<int>(); // expect: senders=many receivers=none
Race(await Later(returned), await Task.Run(() => returned));

var yielded = Chan.Create<int>(); // expect: senders=many receivers=none
foreach (var each in Twice(yielded)) _ = Task.Run(() => each.Send(1));

var bound = Chan.Create<int>(); // expect: senders=many|unknown receivers=none|unknown
Action post = bound.Post;
_ = Task.Run(post);
post();

var converted = Chan.Create<int>(); // expect: senders=many receivers=none
Holder holder = converted;
Race(holder.Value, converted);

var generic = Chan.Create<int>(); // expect: senders=many receivers=none
Race(Id(generic), new Cell<Chan<int>>(generic).Get());

static void Race(Chan<int> a, Chan<int> b) { _ = Task.Run(() => a.Send(1)); b.Send(2); }
static async Task<T> Later<T>(T value) { await Task.Yield(); return value; }
static IEnumerable<T> Twice<T>(T value) { yield return value; yield return value; }
static T Id<T>(T value) => value;

sealed record Pair(Chan<int> Left, Chan<int> Right);
sealed class Box { public Chan<int>? Value { get; set; } }
sealed class Cell<T>(T value) { public T Get() => value; }
readonly struct Holder(Chan<int> value)
{
    public Chan<int> Value { get; } = value;
    public static implicit operator Holder(Chan<int> value) => new(value);
}

static class Extensions { public static void Post(this Chan<int> channel) => channel.Send(1); }
