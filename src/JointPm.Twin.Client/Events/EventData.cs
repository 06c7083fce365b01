using System.Text.Json;
using JointPm.Planning.Documents;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Client.Events;

/// <summary>The data of one type of event. A property that is left null is not sent.</summary>
public abstract class EventData
{
    private readonly string _type;

    private protected EventData(string type) => _type = type;

    /// <inheritdoc cref="FleetEvent"/>
    public FleetEvent ToEvent(string source, string id, string subject, DateTimeOffset time) =>
        new(source, id, _type, subject, time, JsonSerializer.Serialize(this, GetType(), JsonFormat.Options));
}

/// <summary>Takes back another event of the same subject, whichever of the two arrives first.</summary>
public sealed class EventVoided() : EventData(EventTypes.EventVoided)
{
    public required string Source { get; init; }

    public required string Id { get; init; }
}
