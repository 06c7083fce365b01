using JointPm.Twin.Host.Connectors;
using JointPm.Twin.Host.Connectors.Mapping;
using JointPm.Twin.Host.Connectors.Mqtt;
using JointPm.Twin.Host.Connectors.MtConnect;
using JointPm.Twin.Host.Connectors.Sparkplug;
using JointPm.Twin.Host.Connectors.Webhooks;

namespace JointPm.Twin.Host.Hosting;

internal static class ConnectorRegistration
{
    public static IServiceCollection AddConnectors(this IServiceCollection services) =>
        services
            .AddSingleton<DeadLetters>()
            .AddSingleton<EventDelivery>()
            .AddSingleton<MappedIntake>()
            .AddMqtt()
            .AddSparkplug()
            .AddMtConnect()
            .AddWebhooks()
            .AddHostedService<Supervisor>();

    /// <summary>Reading the settings refuses those that are wrong.</summary>
    public static void CheckConnectors(this WebApplication app)
    {
        _ = app.Services.GetRequiredService<MqttSettings>();
        _ = app.Services.GetRequiredService<SparkplugSettings>();
        _ = app.Services.GetRequiredService<MtConnectSettings>();
    }

    public static void MapConnectors(this IEndpointRouteBuilder routes)
    {
        routes.MapConnections();
        routes.MapWebhook();
        routes.MapDeadLetters();
    }
}
