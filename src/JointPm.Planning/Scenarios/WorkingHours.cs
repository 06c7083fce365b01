using System.ComponentModel;
using JointPm.Planning.Documents;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>A time of day at which machines usually run, on some days of the week and in the calendar's zone.</summary>
public sealed record WorkingHours
{
    [Term("Days", Example = "mon-fri")]
    [Description("Days such as mon or Tuesday, or a range such as mon-fri.")]
    [OneOrMany]
    public required IReadOnlyList<string> Days { get; init; }

    [Term("From", Example = "\"06:00\"")]
    [Description("When work begins on each of those days, such as 06:00.")]
    public required string From { get; init; }

    [Term("To", Example = "\"22:00\"")]
    [Description("When it ends, such as 22:00. A time that is not after the beginning is on the next day.")]
    public required string To { get; init; }
}
