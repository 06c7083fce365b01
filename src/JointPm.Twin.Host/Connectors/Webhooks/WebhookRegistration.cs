using JointPm.Twin.Grains.Alerts;
using JointPm.Twin.Grains.Interfaces;
using JointPm.Twin.Storage.Log;
using Microsoft.AspNetCore.Http.HttpResults;

namespace JointPm.Twin.Host.Connectors.Webhooks;

internal static class WebhookRegistration
{
    public static IServiceCollection AddWebhooks(this IServiceCollection services) =>
        services
            .AddSingleton<Webhook>()
            .AddSingleton<IAlertOutlet>(provider => provider.GetRequiredService<Webhook>())
            .AddSingleton<IOutgoing>(provider => provider.GetRequiredService<Webhook>());

    public static void MapWebhook(this IEndpointRouteBuilder routes) =>
        routes
            .MapPost("/api/v1/connections/webhook/resume", Resume)
            .WithName("resumeWebhook")
            .WithTags(nameof(ConnectionRoutes))
            .WithSummary("Send alerts again to a webhook that has answered 410, beginning with those that waited.");

    private static async Task<NoContent> Resume(Webhook webhook, EventLog log, IGrainFactory grains)
    {
        await webhook.Resume();
        await Task.WhenAll((await log.Fleets()).Select(fleet => grains.GetGrain<IAlertsGrain>(fleet.Name).Review()));
        return TypedResults.NoContent();
    }
}
