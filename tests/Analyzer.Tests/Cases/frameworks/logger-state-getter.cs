using System.Threading.Channels;
var jobs = new Jobs();
using var factory = LoggerFactory.Create(b => b.AddProvider(new Destructuring()));
var log = factory.CreateLogger("app");
Parallel.For(0, 4, _ => log.LogInformation("queue {@Jobs}", jobs));
class Jobs
{
    readonly Channel<int> _jobs = Channel.CreateUnbounded<int>(); // expect: senders=none receivers=many|unknown
    public bool IsEmpty => !_jobs.Reader.TryPeek(out _);
}
class Destructuring : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string name) => this; public void Dispose() { } public bool IsEnabled(LogLevel l) => true;
    public IDisposable? BeginScope<T>(T s) where T : notnull => null;
    public void Log<T>(LogLevel l, EventId id, T state, Exception? e, Func<T, Exception?, string> f) => Console.WriteLine(System.Text.Json.JsonSerializer.Serialize(state as IEnumerable<KeyValuePair<string, object>>));
}
