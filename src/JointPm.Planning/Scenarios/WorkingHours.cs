using System.ComponentModel;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Scenarios;

/// <summary>A time of day at which machines usually run, on some days of the week and in the calendar's zone.</summary>
public sealed record WorkingHours
{
    [OneOrMany, Description("Days such as mon or Tuesday, or a range such as mon-fri.")]
    public required IReadOnlyList<string> Days { get; init; }

    [Description("When work begins on each of those days, such as 06:00.")]
    public required string From { get; init; }

    [Description("When it ends, such as 22:00. A time that is not after from is on the next day.")]
    public required string To { get; init; }
}
