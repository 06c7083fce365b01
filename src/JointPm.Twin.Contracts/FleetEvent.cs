namespace JointPm.Twin.Contracts;

/// <summary>Something that happened on the shop floor, with the attributes of a CloudEvent.</summary>
/// <param name="Source">With <paramref name="Id"/> it identifies the event: a repeat changes nothing.</param>
/// <param name="Type">One of <see cref="EventTypes"/>.</param>
/// <param name="Subject">The machine, warehouse or tool, or <c>store</c>.</param>
/// <param name="Time">When it happened, not when it was sent.</param>
/// <param name="Data">A JSON object.</param>
[GenerateSerializer, Immutable, Alias("jointpm.FleetEvent")]
public sealed record FleetEvent(
    [property: Id(0)] string Source,
    [property: Id(1)] string Id,
    [property: Id(2)] string Type,
    [property: Id(3)] string Subject,
    [property: Id(4)] DateTimeOffset Time,
    [property: Id(5)] string Data = "{}"
);

/// <summary>An event in a fleet's log.</summary>
/// <param name="Sequence">Its place in order of arrival: from 1, with no gaps.</param>
/// <param name="RecordedAt">When it arrived. It never falls as the sequence rises.</param>
[GenerateSerializer, Immutable, Alias("jointpm.LoggedEvent")]
public sealed record LoggedEvent(
    [property: Id(0)] long Sequence,
    [property: Id(1)] DateTimeOffset RecordedAt,
    [property: Id(2)] FleetEvent Event
);

/// <summary>The answer to a batch of events, given once they are on disk.</summary>
/// <param name="Sequence">The log's last sequence. Every later read reflects at least this much.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Receipt")]
public sealed record Receipt(
    [property: Id(0)] int Accepted,
    [property: Id(1)] int Duplicates,
    [property: Id(2)] long Sequence
)
{
    /// <summary>The total after a later batch.</summary>
    internal Receipt And(Receipt later) =>
        new(Accepted + later.Accepted, Duplicates + later.Duplicates, later.Sequence);
}
