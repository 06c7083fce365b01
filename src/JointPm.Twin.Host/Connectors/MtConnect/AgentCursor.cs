using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Doubts;

namespace JointPm.Twin.Host.Connectors.MtConnect;

/// <summary>
/// How far one agent has been read. It is stored with what it has come to before that is delivered, so a crash can
/// only have the very same events sent again.
/// </summary>
internal sealed class AgentCursor
{
    /// <summary>Null before the first reading.</summary>
    public string? Instance { get; set; }

    public long Next { get; set; }

    /// <summary>By the device's uuid.</summary>
    public Dictionary<string, WatchState> Watches { get; init; } = [];

    public Outbox Outbox { get; set; } = new();
}

internal sealed class Outbox
{
    public List<FleetEvent> Events { get; init; } = [];

    public List<MachineLoss> Losses { get; init; } = [];

    public List<BadObservation> Unreadable { get; init; } = [];

    public bool IsEmpty() => Events.Count + Losses.Count + Unreadable.Count == 0;
}

internal sealed record MachineLoss(string Machine, Loss Loss);

/// <param name="Device">Its name.</param>
internal sealed record BadObservation(string Device, Observation Observation, string Reason);
