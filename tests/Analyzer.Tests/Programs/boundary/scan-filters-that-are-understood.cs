// Each scan keeps only plug-ins, so none constructs the starter again.
using System.Threading.Channels;

_ = new Starter();
var assembly = typeof(IPlug).Assembly;
assembly.GetTypes().Where(t => !t.IsAbstract).Where(t => t.IsClass && typeof(IPlug).IsAssignableFrom(t)).ToList().ForEach(Make);
new[] { assembly }.SelectMany(a => a.GetTypes()).Where(t => t.GetInterfaces().Contains(typeof(IPlug))).ToList().ForEach(Make);
(from t in assembly.DefinedTypes where t.IsAssignableTo(typeof(IPlug)) select t.AsType()).ToList().ForEach(Make);
var all = assembly.GetTypes();
foreach (var t in all)
{
    if (t.IsAbstract || !t.IsAssignableTo(typeof(IPlug))) continue;
    Make(t);
}

foreach (var t in all)
{
    foreach (var contract in t.GetInterfaces().Where(i => i.IsGenericType && i.GetGenericTypeDefinition() == typeof(IPlug<>))) Make(t);
}

static void Make(Type type) => Activator.CreateInstance(type);

interface IPlug;
interface IPlug<T>;

sealed class Starter
{
    private static readonly Channel<int> Jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=single
    public Starter() => _ = Jobs.Reader.ReadAsync();
}
