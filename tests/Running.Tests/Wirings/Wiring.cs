namespace Topology.Running.Tests.Wirings;

/// <summary>
/// A random application: one queue, some way to register it, and a few consumers that each start one send or one receive. The
/// three texts are its shared library, its library of workers and its executable.
/// </summary>
internal sealed class Wiring
{
    private const string Create = "Channel.CreateUnbounded<Job>()";

    private readonly Random _dice;
    private readonly List<string> _workers = [];
    private readonly List<string> _helpers = [];
    private readonly List<string> _registrations = [];
    private readonly List<string> _uses = [];
    private readonly bool _isWeb;
    private readonly string _key;

    /// <summary>The type that a consumer asks for, and its two operations with <c>{0}</c> for the service.</summary>
    private readonly (string Service, string Send, string Receive) _queue;

    public Wiring(int seed)
    {
        _dice = new Random(seed);
        (_isWeb, HasThreeProjects, _key) = (Chance(3), Chance(2), Chance(6) ? "\"jobs\"" : "");
        var (declaration, queue) = Queue();
        _queue = queue;
        for (var consumer = _dice.Next(1, 4); consumer > 0; consumer--)
        {
            AddConsumer($"Consumer{consumer}");
        }

        Core = "public sealed class Job;\n" + declaration;
        App = Program();
    }

    public bool HasThreeProjects { get; }

    public string Core { get; }

    public string Workers => string.Join('\n', [.. _workers, "public static class Modules", "{", .. _helpers, "}"]);

    public string App { get; }

    private string Keyed => _key == "" ? "" : "Keyed";

    private string Attribute => _key == "" ? "" : $"[FromKeyedServices({_key})] ";

    public override string ToString() => $"{App}\n{Workers}\n{Core}";

    private bool Chance(int oneIn) => _dice.Next(oneIn) == 0;

    private T Pick<T>(params T[] options) => options[_dice.Next(options.Length)];

    private string Arguments(params string[] given) => string.Join(", ", given.Prepend(_key).Where(argument => argument != ""));

    private string Factory(string result) => $"{(_key == "" ? "sp" : "(sp, _)")} => {result}";

    private string Resolve(string provider, string service) => $"{provider}.GetRequired{Keyed}Service<{service}>({_key})";

    private (string Declaration, (string, string, string) Queue) Queue()
    {
        var add = $"services.{Pick("", "", "Try")}Add{Keyed}{Pick("Singleton", "Singleton", "Singleton", "Scoped", "Transient")}";
        var instance = $"services.Add{Keyed}Singleton";
        const string Members =
            "public void Send() { _ = _items.Writer.WriteAsync(default!); } public ValueTask<T> Receive() => _items.Reader.ReadAsync();";
        var members = Members.Replace("<T>", "<Job>", StringComparison.Ordinal);
        switch (_dice.Next(6))
        {
            case 0:
                Register(Pick($"{instance}({Arguments(Create)});", $"{add}<Channel<Job>>({Arguments(Factory(Create))});"));
                return ("", ("Channel<Job>", "_ = {0}.Writer.WriteAsync(new Job());", "_ = {0}.Reader.ReadAsync();"));
            case 1:
                Register(Pick(
                    $"{{ var channel = {Create}; {instance}({Arguments("channel.Reader")}); }}",
                    $"{add}<Channel<Job>>({Arguments(Factory(Create))}); "
                        + $"{add}<ChannelReader<Job>>({Arguments(Factory(Resolve("sp", "Channel<Job>") + ".Reader"))});"));
                return ("", ("ChannelReader<Job>", "_ = {0}.WaitToReadAsync();", "_ = {0}.ReadAsync();"));
            case 2:
                Register(Pick(
                    $"{add}<IQueue, JobQueue>({_key});",
                    $"{add}<IQueue>({Arguments(Factory("new JobQueue()"))});",
                    $"{instance}<IQueue>({Arguments("new JobQueue()")});",
                    $"{add}<JobQueue>({_key}); {add}<IQueue>({Arguments(Factory(Resolve("sp", "JobQueue")))});",
                    _key == "" ? $"{add}(typeof(IQueue), typeof(JobQueue));" : $"{add}(typeof(IQueue), {_key}, typeof(JobQueue));"));
                return (
                    "public interface IQueue { void Send(); ValueTask<Job> Receive(); }\n"
                        + $"public sealed class JobQueue : IQueue "
                        + $"{{ private {Pick("", "", "static ")}readonly Channel<Job> _items = {Create}; {members} }}\n",
                    ("IQueue", "{0}.Send();", "_ = {0}.Receive();"));
            case 3:
                Register(_key == "" && Chance(2) ? $"{add}(typeof(Lane<>));" : $"{add}<Lane<Job>>({_key}); {add}<Lane<string>>({_key});");
                return (
                    $"public sealed class Lane<T> {{ private readonly Channel<T> _items = Channel.CreateUnbounded<T>(); {Members} }}\n",
                    ("Lane<?>", "{0}.Send();", "_ = {0}.Receive();"));
            default:
                Register(Pick($"{add}<JobQueue>({_key});", $"{instance}({Arguments("new JobQueue()")});"));
                return (
                    $"public sealed class JobQueue {{ private {Pick("", "", "", "static ")}readonly Channel<Job> _items = {Create};\n"
                        + "    public ChannelReader<Job> Reader => _items.Reader; public ChannelWriter<Job> Writer => _items.Writer; }\n",
                    ("JobQueue", "_ = {0}.Writer.WriteAsync(new Job());", "_ = {0}.Reader.ReadAsync();"));
        }
    }

    /// <summary>Places a registration in the entry point or in a helper, to run once or several times.</summary>
    private void Register(string statements)
    {
        if (Chance(3))
        {
            var name = $"AddPart{_registrations.Count}";
            _helpers.Add($"    public static void {name}(this IServiceCollection services) {{ {statements} }}");
            statements = $"services.{name}();";
        }

        _registrations.Add(_dice.Next(12) switch
        {
            0 => $"{statements} {statements}",
            1 => $"for (var i = 0; i < 2; i++) {{ {statements} }}",
            _ => statements,
        });
    }

    private void AddConsumer(string name)
    {
        var service = _queue.Service.Replace("?", Pick("Job", "Job", "string"), StringComparison.Ordinal);
        var operation = Pick(_queue.Send, _queue.Receive, _queue.Receive);
        string Use(string queue) => operation.Replace("{0}", queue, StringComparison.Ordinal);
        var (parameter, use) = _dice.Next(6) switch
        {
            0 => ("IServiceProvider provider", Use(Resolve("provider", service))),
            1 when _key == "" => ($"IEnumerable<{service}> queues", $"foreach (var queue in queues) {Use("queue")}"),
            _ => ($"{Attribute}{service} queue", Use("queue")),
        };
        switch (_dice.Next(_isWeb ? 8 : 6))
        {
            case 0:
                _workers.Add($"public sealed class {name} {{ public {name}({parameter}) {{ {use} }} }}");
                Register($"services.{Pick("Add", "TryAdd")}{Pick("Singleton", "Singleton", "Transient")}<{name}>();");
                _uses.Add($"host.Services.GetRequiredService<{name}>(); _ = host.Services.GetServices<{name}>().ToList();");
                _uses.Add(Chance(3) ? $"services.BuildServiceProvider().GetRequiredService<{name}>();" : "");
                break;
            case 1:
                _workers.Add($"public sealed class {name}({parameter}) : IHostedService\n{{\n"
                    + $"    public Task StartAsync(CancellationToken token) {{ {use} return Task.CompletedTask; }}\n"
                    + "    public Task StopAsync(CancellationToken token) => Task.CompletedTask;\n}");
                Host(name);
                break;
            case < 6:
                _workers.Add($"public sealed class {name}({parameter}) : BackgroundService\n{{\n"
                    + $"    protected override Task ExecuteAsync(CancellationToken token) {{ {use} return Task.CompletedTask; }}\n}}");
                Host(name);
                break;
            default:
                var source = parameter.StartsWith('[') ? "" : "[FromServices] ";
                _uses.Insert(0, $"host.MapPost(\"/{name}\", ({source}{parameter}) => {{ {use} }});");
                break;
        }
    }

    private void Host(string name)
    {
        var forward = $"sp => sp.GetRequiredService<{name}>()";
        var form = _dice.Next(14);
        if (form is 8 or 9)
        {
            var body = form == 8
                ? Pick("services.AddHostedService<T>();", "services.AddSingleton<IHostedService, T>();")
                : $"services.TryAddSingleton<T>(); "
                    + $"services.{Pick("AddHostedService", "AddSingleton<IHostedService>")}(sp => sp.GetRequiredService<T>());";
            _helpers.Add(
                $"    public static void Add{name}<T>(this IServiceCollection services) where T : class, IHostedService {{ {body} }}");
        }

        Register(form switch
        {
            0 => $"services.AddSingleton<IHostedService, {name}>();",
            1 => $"services.AddSingleton<{name}>(); services.AddHostedService({forward});",
            2 => $"services.TryAddSingleton<{name}>(); services.AddSingleton<IHostedService>({forward});",
            3 => $"services.AddSingleton<{name}>(); services.AddHostedService<{name}>();",
            4 => $"services.AddSingleton<{name}>(); services.AddHostedService({forward}); "
                + $"services.AddSingleton<IHostedService>({forward});",
            5 => $"services.TryAddEnumerable(ServiceDescriptor.Singleton<IHostedService, {name}>());",
            6 => $"services.AddHostedService(sp => ActivatorUtilities.CreateInstance<{name}>(sp));",
            7 => $"services.AddSingleton(typeof(IHostedService), typeof({name}));",
            8 or 9 => $"services.Add{name}<{name}>();",
            10 => Chance(3)
                ? $"services.AddSingleton<{name}>();"
                : $"services.AddHostedService<{name}>(); services.AddSingleton<IHostedService, {name}>();",
            _ => $"services.AddHostedService<{name}>();",
        });
    }

    private string Program()
    {
        var builder = _isWeb ? "WebApplication.CreateEmptyBuilder(new())" : "Host.CreateEmptyApplicationBuilder(null)";
        string[] statements =
        [
            $"var builder = {builder};",
            "var services = builder.Services;",
            _isWeb ? "Hosts.UseNoServer(services);" : "",
            .. _registrations.OrderBy(_ => _dice.Next()),
            "using var host = builder.Build();",
            .. _uses,
            "await host.StartAsync();",
            "await Hosts.SettleAsync(host);",
            !_isWeb && Chance(12) ? "await host.StartAsync(); await Hosts.SettleAsync(host);" : "",
        ];
        var body = string.Join("\n", statements.Where(statement => statement != ""));
        return Chance(10) ? $"for (var round = 0; round < 2; round++)\n{{\n{body}\n}}\n" : body + "\n";
    }
}
