using JointPm.Twin.Contracts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Files.Tables;

namespace JointPm.Twin.Files.Events;

/// <summary>The columns that a table of events may have. Those of the data come from the types of event.</summary>
internal static class EventColumns
{
    public const string VoidedSource = "voidedSource";

    private const string VoidedId = "voidedId";

    /// <summary>The fields of every type but the void, whose own would clash with the columns source and id.</summary>
    public static IReadOnlyList<EventField> Data { get; } =
    [
        .. EventKind
            .Sent.Where(kind => kind.Name != EventTypes.EventVoided)
            .SelectMany(kind => kind.Fields)
            .DistinctBy(field => field.Name),
    ];

    public static Field[] All { get; } =
    [
        new("time", "timestamp", "datetime", "event time"),
        new("date", "day"),
        new("type", "event", "event type"),
        new("subject"),
        new("id", "event id"),
        new("source"),
        .. Data.Select(data => new Field(data.Name, $"data.{data.Name}")),
        new(VoidedSource, "data.source"),
        new(VoidedId, "data.id"),
    ];

    public static Field[] Needed { get; } = [new("time", "date"), new("type"), new("subject")];

    public static string Of(EventKind kind, EventField field) =>
        (kind.Name, field.Name) switch
        {
            (EventTypes.EventVoided, "source") => VoidedSource,
            (EventTypes.EventVoided, "id") => VoidedId,
            _ => field.Name,
        };
}
