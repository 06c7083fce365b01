using System.Net;
using JointPm.Twin.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace JointPm.Twin.Client;

public static class TwinClientRegistration
{
    // A gateway that has dropped is tried again only when the list is refreshed, by default a minute later.
    private static readonly TimeSpan GatewayRefresh = TimeSpan.FromSeconds(2);

    /// <summary>
    /// Registers <see cref="TwinClient"/>, and the Orleans client that connects when the host starts.
    /// </summary>
    /// <param name="gateways">The twin's <c>--gateway-port</c>. By default, port 30000 on this machine.</param>
    public static IServiceCollection AddJointPmTwin(this IServiceCollection services, params IPEndPoint[] gateways)
    {
        services.TryAddSingleton(TimeProvider.System);
        services.AddSingleton(provider => new TwinClient(
            provider.GetRequiredService<IClusterClient>(),
            provider.GetRequiredService<TimeProvider>()
        ));
        return services.AddOrleansClient(client =>
        {
            client.UseStaticClustering(
                gateways.Length > 0 ? gateways : [new IPEndPoint(IPAddress.Loopback, TwinCluster.UsualGatewayPort)]
            );
            client.Configure<ClusterOptions>(cluster =>
            {
                cluster.ClusterId = TwinCluster.Name;
                cluster.ServiceId = TwinCluster.Name;
            });
            client.Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = GatewayRefresh);
        });
    }
}

/// <summary>A connection to a twin. It is safe to share between threads.</summary>
public sealed class TwinClient
{
    private readonly IGrainFactory _grains;
    private readonly TimeProvider _clock;

    internal TwinClient(IGrainFactory grains, TimeProvider clock)
    {
        _grains = grains;
        _clock = clock;
    }

    public FleetClient Fleet(string name) => new(_grains.GetGrain<ITwinGrain>(name), _clock);
}

/// <summary>The twin refused a batch, and stored none of it.</summary>
/// <param name="sent">What the batches before it had come to.</param>
public sealed class EventsRefusedException(IReadOnlyList<EventProblem> problems, Receipt sent)
    : Exception(Describe(problems))
{
    private const int MostShown = 20;

    public IReadOnlyList<EventProblem> Problems => problems;

    public Receipt Sent => sent;

    private static string Describe(IReadOnlyList<EventProblem> problems) =>
        string.Join(
            '\n',
            problems.Take(MostShown).Select(problem => $"event {problem.Index}: {problem.Field}: {problem.Cause}")
        );
}
