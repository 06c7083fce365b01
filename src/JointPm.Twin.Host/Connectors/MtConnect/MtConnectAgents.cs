namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>The agents in the file that <c>Twin:MtConnect:Agents</c> names, checked when the twin starts.</summary>
internal sealed class MtConnectSettings(IConfiguration configuration, ILogger<MtConnectSettings> logger)
{
    public IReadOnlyList<AgentSettings> Agents { get; } =
        ConfigurationFile.Read<AgentList>(configuration["Twin:MtConnect:Agents"], list => list.Check(), logger)?.Agents
        ?? [];
}

internal sealed class MtConnectAgents(MtConnectSettings settings, IServiceProvider services) : IProtocol
{
    private readonly AgentFollower[] _followers =
    [
        .. settings.Agents.Select(agent => ActivatorUtilities.CreateInstance<AgentFollower>(services, agent)),
    ];

    public string Name => AgentSettings.Protocol;

    public IReadOnlyList<IConnector> Connectors => _followers;

    public async Task<string?> Retake(DeadLetter letter) =>
        Array.Find(_followers, follower => follower.Connection.Name == letter.Connection) is { } own
            ? await Refusals.ReasonOf(() => own.Retake(letter))
            : "its agent is no longer configured; add it again, or discard the message";
}

internal static class MtConnectRegistration
{
    public static IServiceCollection AddMtConnect(this IServiceCollection services) =>
        services.AddSingleton<MtConnectSettings>().AddSingleton<IProtocol, MtConnectAgents>();
}
