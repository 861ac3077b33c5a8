namespace Topology.Analyzer.World;

/// <summary>What a member of a framework does for the program that calls it.</summary>
internal enum Role
{
    None,

    /// <summary>
    /// Adds a service to a container. The member's name gives the lifetime, and whether it takes a key or drops duplicates.
    /// </summary>
    Registers,

    /// <summary>Describes a service, for <see cref="AddsDescriptor"/> to register.</summary>
    Describes,
    AddsDescriptor,

    /// <summary>Tells what a registration makes, and how.</summary>
    ReadsDescriptor,

    /// <summary>Gives a registered service.</summary>
    Resolves,

    /// <summary>Makes an object of the type that it is given, any number of times, and calls no other member of it.</summary>
    Constructs,

    /// <summary>Starts a new, empty list of registrations.</summary>
    CreatesServices,

    /// <summary>Makes a container, with singletons of its own, from a list of registrations.</summary>
    BuildsContainer,

    /// <summary>Starts every hosted service, and does so again if it is called again.</summary>
    StartsHost,

    /// <summary>Calls its callback once, when the host is built.</summary>
    CallsBackOnce,

    /// <summary>Calls its callback for each request, without waiting for earlier calls.</summary>
    ServesRequests,

    /// <summary>Finds the types of an assembly.</summary>
    ScansAssembly,

    /// <summary>Loads code that can use whatever the program makes public.</summary>
    LoadsPlugins,
}

/// <summary>A kind of method that a framework calls concurrently. It has each of the marks that are not null.</summary>
/// <param name="What">What a message calls such a method.</param>
/// <param name="Bases">The names of base classes, of which its class has one.</param>
/// <param name="Names">Its possible names. A final <c>*</c> stands for any ending.</param>
/// <param name="Parameter">The name of the type of one of its parameters.</param>
internal sealed record ConcurrentMethod(string What, string? Bases = null, string? Names = null, string? Parameter = null)
{
    /// <summary>Each call has a scope of its own, and a new object of the class.</summary>
    public bool OwnsScope { get; init; }
}

/// <summary>A framework that finds classes by the ends of their names, and calls their public members.</summary>
/// <param name="Assembly">The assembly whose presence turns the convention on.</param>
/// <param name="Word">A name that does so too, where references are not resolved.</param>
internal sealed record Convention(string Assembly, string Word, string Suffixes);

/// <summary>
/// All that the analysis knows about containers, hosts and servers, as rows. A framework with no row is still safe: what
/// it is given is open. A row narrows that, so each is held to the real library by the tests that run programs.
/// </summary>
internal static class Frameworks
{
    private const string Injection = "Microsoft.Extensions.DependencyInjection";
    private const string Hosting = "Microsoft.Extensions.Hosting";
    private const string Web = "Microsoft.AspNetCore";

    /// <summary>The namespaces that declare the members, the members' names, and their role. A constructor has its type's name.</summary>
    public static IReadOnlyList<(string Namespaces, string Members, Role Role)> Members { get; } =
    [
        (Injection, "AddSingleton AddScoped AddTransient TryAddSingleton TryAddScoped TryAddTransient AddHostedService", Role.Registers),
        (Injection, "AddKeyedSingleton AddKeyedScoped AddKeyedTransient", Role.Registers),
        (Injection, "TryAddKeyedSingleton TryAddKeyedScoped TryAddKeyedTransient", Role.Registers),
        (Injection, "Singleton Scoped Transient", Role.Describes),
        (Injection, "Add Insert AddRange TryAdd TryAddEnumerable Replace", Role.AddsDescriptor),
        (Injection, "ServiceType ImplementationType ImplementationFactory ImplementationInstance", Role.ReadsDescriptor),
        (Injection, "KeyedImplementationType KeyedImplementationFactory KeyedImplementationInstance", Role.ReadsDescriptor),
        ($"{Injection} System", "GetService GetRequiredService GetKeyedService GetRequiredKeyedService", Role.Resolves),
        (Injection, "GetServices GetKeyedServices", Role.Resolves),
        ($"{Injection} System", "CreateInstance GetServiceOrCreateInstance", Role.Constructs),
        (Injection, "AddHttpClient AddDbContext AddCheck", Role.Constructs),
        ("Autofac", "RegisterType As Resolve", Role.Constructs),
        (Hosting, "CreateApplicationBuilder CreateEmptyApplicationBuilder HostBuilder HostApplicationBuilder", Role.CreatesServices),
        ($"{Hosting} {Web}", "CreateDefaultBuilder", Role.CreatesServices),
        (Web, "CreateBuilder CreateSlimBuilder CreateEmptyBuilder WebHostBuilder", Role.CreatesServices),
        (Injection, "ServiceCollection", Role.CreatesServices),
        ("Microsoft.Extensions.Logging", "Create", Role.CreatesServices),
        (Injection, "BuildServiceProvider CreateServiceProvider", Role.BuildsContainer),
        ($"{Hosting} {Web}", "Start StartAsync Run RunAsync RunConsoleAsync", Role.StartsHost),
        ($"{Hosting} {Web}", "ConfigureServices", Role.CallsBackOnce),
        (Hosting, "ConfigureWebHostDefaults ConfigureWebHost", Role.CallsBackOnce),
        (Web, "UseEndpoints", Role.CallsBackOnce),
        (Web, "Map MapGet MapPost MapPut MapPatch MapDelete MapMethods MapFallback Use Run AddEndpointFilter", Role.ServesRequests),
        ("System.Reflection", "GetTypes GetExportedTypes DefinedTypes ExportedTypes FindTypes", Role.ScansAssembly),
        (Web, "Types", Role.ScansAssembly),
        ("Scrutor Autofac", "AddClasses RegisterAssemblyTypes", Role.ScansAssembly),
        ("System.Reflection System.Runtime.Loader", "LoadFrom LoadFile LoadFromAssemblyPath LoadFromStream", Role.LoadsPlugins),
    ];

    /// <summary>Names that many libraries use. A call that does not resolve is never taken to be the framework's by one of these.</summary>
    public static IReadOnlyCollection<string> CommonNames { get; } =
    [
        "Map", "Use", "Run", "RunAsync", "Start", "StartAsync", "As", "Resolve", "Add", "Insert", "AddRange", "TryAdd", "Replace",
        "CreateBuilder", "LoadFrom", "LoadFile", "Types", "FindTypes", "ServiceType",
    ];

    public static IReadOnlyList<ConcurrentMethod> ConcurrentMethods { get; } =
    [
        new("a controller action", Bases: "ControllerBase Controller") { OwnsScope = true },
        new("a hub method", Bases: "Hub") { OwnsScope = true },
        new("a page handler", Bases: "PageModel", Names: "OnGet* OnPost* OnPut* OnDelete*"),
        new("a gRPC method", Parameter: "ServerCallContext"),
        new("middleware", Names: "Invoke InvokeAsync", Parameter: "HttpContext"),
        new("an event listener", Bases: "EventListener", Names: "OnEventWritten"),
    ];

    /// <summary>The interfaces of classes to which a mediator passes a message on the thread of its sender.</summary>
    public static IReadOnlyCollection<string> MessageHandlers { get; } =
        ["IRequestHandler", "INotificationHandler", "ICommandHandler", "IQueryHandler"];

    public static IReadOnlyList<Convention> Conventions { get; } =
    [
        new("Microsoft.AspNetCore.Mvc.Core", "MapControllers", "Controller ViewComponent"),
        new("Microsoft.AspNetCore.Hosting", "UseStartup", "Startup"),
        new("Wolverine", "UseWolverine", "Handler Consumer Endpoint Endpoints Saga"),
    ];

    /// <summary>The static methods by which ASP.NET Core makes a handler's argument.</summary>
    public static IReadOnlyCollection<string> BindingMethods { get; } = ["TryParse", "BindAsync"];

    /// <summary>Names that show that a program has data made into objects of its own classes.</summary>
    public static IReadOnlyCollection<string> DeserialisingWords { get; } =
    [
        "WebApplication", "IEndpointRouteBuilder", "ControllerBase", "Controller", "Hub", "IConfiguration", "ConfigurationBuilder",
        "Deserialize", "DeserializeAsync", "DeserializeObject", "ReadFromJsonAsync", "GetFromJsonAsync", "Configure",
        "JsonSerializer", "Bind", "BindConfiguration", "XmlSerializer", "DataContractSerializer", "DataContractJsonSerializer",
    ];

    /// <summary>Names of options with which a binder or a serialiser uses hidden properties too.</summary>
    public static IReadOnlyCollection<string> NonPublicBindingWords { get; } =
        ["BindNonPublicProperties", "IncludeNonPublicProperties", "DefaultContractResolver", "DefaultJsonTypeInfoResolver"];

    /// <summary>Names that show that a filter may use the result of a handler before the server does.</summary>
    public static IReadOnlyCollection<string> ResultFilterWords { get; } =
    [
        "AddEndpointFilter", "AddEndpointFilterFactory", "IEndpointFilter", "ActionExecutedContext", "ActionExecutionDelegate",
        "ResultExecutingContext", "ResultExecutedContext", "OutputFormatterWriteContext",
    ];

    /// <summary>The methods that add middleware or a filter, and the types that one is written with.</summary>
    public static IReadOnlyCollection<string> MiddlewareWords { get; } =
    [
        "Use", "AddEndpointFilter", "AddEndpointFilterFactory", "RequestDelegate", "EndpointFilterDelegate", "ActionExecutionDelegate",
        "ResourceExecutionDelegate", "HubInvocationContext",
    ];

    /// <summary>The other members of ASP.NET Core that give a program the delegate of a pipeline.</summary>
    public static IReadOnlyCollection<string> PipelineMembers { get; } =
        ["Build", "Next", "Branch", "Handler", "ExceptionHandler", "FilterFactories", "GetRequestHandler", "WriteTimeoutResponse"];

    /// <summary>Names that show that the program may itself choose the controller, the hub or the arguments of a request.</summary>
    public static IReadOnlyCollection<string> ActivationWords { get; } =
        ["IControllerActivator", "IControllerFactory", "IControllerActivatorProvider", "IHubActivator", "IModelBinder", "ActionArguments"];

    /// <summary>Names that show that more than one endpoint may run in the scope of a request.</summary>
    public static IReadOnlyCollection<string> ScopeSharingWords { get; } =
    [
        "UseExceptionHandler", "UseStatusCodePagesWithReExecute", "ActionExecutingContext", "ActionExecutedContext", "RequestServices",
        "IServiceProvidersFeature", "UseMiddleware", "IActionInvokerFactory",
    ];

    /// <summary>Names that show that requests or services may be made to take turns.</summary>
    public static IReadOnlyCollection<string> ThrottlingWords { get; } =
    [
        "AddConcurrencyLimiter", "GetConcurrencyLimiter", "UseConcurrencyLimiter", "MaxConcurrentConnections",
        "ConcurrentExclusiveSchedulerPair",
    ];

    /// <summary>The overrides that a desktop or service framework calls once, when the application starts.</summary>
    public static IReadOnlyCollection<string> StartupOverrides { get; } =
        ["OnStartup", "OnFrameworkInitializationCompleted", "OnLaunched", "OnStart"];
}
