using JointPm.Twin.Contracts;
using JointPm.Twin.Storage;
using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace JointPm.Twin.Host.Api;

internal static class Health
{
    public static IServiceCollection AddHealth(this IServiceCollection services) =>
        services.AddHealthChecks().AddCheck<Readiness>("twin").Services;

    public static void MapHealth(this IEndpointRouteBuilder routes)
    {
        routes.MapHealthChecks("/healthz", new HealthCheckOptions { Predicate = _ => false }).AllowAnonymous();
        routes.MapHealthChecks("/readyz").AllowAnonymous();
    }
}

/// <summary>Ready means that the silo is in its cluster, and that the database answers and can be written to.</summary>
internal sealed class Readiness(Database database, ISiloStatusOracle silos) : IHealthCheck
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(4);

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context,
        CancellationToken cancellationToken = default
    )
    {
        try
        {
            await database.Check().WaitAsync(Patience, cancellationToken);
            return silos.CurrentStatus == SiloStatus.Active
                ? HealthCheckResult.Healthy()
                : HealthCheckResult.Unhealthy("the silo is not in its cluster");
        }
        catch (Exception error) when (error is StorageUnavailableException or TimeoutException)
        {
            return HealthCheckResult.Unhealthy(
                error is TimeoutException ? "the database does not answer in time" : error.Message
            );
        }
    }
}
