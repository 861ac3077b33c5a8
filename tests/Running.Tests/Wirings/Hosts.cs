using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Topology.Running.Tests.Wirings;

/// <summary>What a generated program calls so that all its work is done, without a clock or a socket.</summary>
public static class Hosts
{
    public static void UseNoServer(IServiceCollection services) => services.AddRouting().AddSingleton<IServer, NoServer>();

    /// <summary>Waits for each background service, and sends two requests to each endpoint.</summary>
    public static async Task SettleAsync(IHost host)
    {
        await Task.WhenAll(host.Services.GetServices<IHostedService>().OfType<BackgroundService>()
            .Select(service => service.ExecuteTask ?? Task.CompletedTask));
        var endpoints = (host as IEndpointRouteBuilder)?.DataSources.SelectMany(source => source.Endpoints).ToList() ?? [];
        foreach (var endpoint in endpoints.Concat(endpoints))
        {
            await using var scope = host.Services.CreateAsyncScope();
            await endpoint.RequestDelegate!(new DefaultHttpContext { RequestServices = scope.ServiceProvider });
        }
    }

    private sealed class NoServer : IServer
    {
        public IFeatureCollection Features { get; } = new FeatureCollection();

        public Task StartAsync<TContext>(IHttpApplication<TContext> application, CancellationToken cancellationToken)
            where TContext : notnull => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public void Dispose()
        {
        }
    }
}
