namespace JointPm.Twin.Contracts;

public enum ToolCondition
{
    InUse,
    Failed,
}

/// <param name="Type">Null until the scenario or an event names one.</param>
/// <param name="Uses">Since it was last replaced.</param>
/// <param name="ReplaceAfterUses">Null when its type is best run until it fails.</param>
[GenerateSerializer, Immutable, Alias("jointpm.ToolView")]
public sealed record ToolView(
    [property: Id(0)] string Id,
    [property: Id(1)] string? Type,
    [property: Id(2)] ToolCondition State,
    [property: Id(3)] double Uses,
    [property: Id(4)] double TotalUses,
    [property: Id(5)] int Failures,
    [property: Id(6)] int Replacements,
    [property: Id(7)] double? ReplaceAfterUses,
    [property: Id(8)] int FlagCount,
    [property: Id(9)] IReadOnlyList<Oddity> Flags
);
