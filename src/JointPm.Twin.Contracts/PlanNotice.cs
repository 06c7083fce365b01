namespace JointPm.Twin.Contracts;

/// <summary>A plan's headline figures.</summary>
/// <param name="Start">The beginning of its first period.</param>
/// <param name="Sequence">The last event that it saw.</param>
[GenerateSerializer, Immutable, Alias("jointpm.PlanNotice")]
public sealed record PlanNotice(
    [property: Id(0)] string Fleet,
    [property: Id(1)] int Version,
    [property: Id(2)] DateTimeOffset CreatedAt,
    [property: Id(3)] DateTimeOffset Start,
    [property: Id(4)] long Sequence,
    [property: Id(5)] double TotalCost,
    [property: Id(6)] double Gap
);
