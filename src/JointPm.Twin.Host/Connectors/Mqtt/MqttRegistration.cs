namespace JointPm.Twin.Host.Connectors.Mqtt;

internal static class MqttRegistration
{
    public static IServiceCollection AddMqtt(this IServiceCollection services) =>
        services
            .AddSingleton<MqttSettings>()
            .AddSingleton<MessageIntake>()
            .AddSingleton<LastingSession>()
            .AddSingleton<NewsPublisher>()
            .AddSingleton<IProtocol, MqttBridge>();
}
