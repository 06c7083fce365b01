using JointPm.Models.Inputs;
using NodaTime;

namespace JointPm.Twin.Domain.Events;

/// <summary>An instant, or a date that stands for its first instant in the fleet's zone.</summary>
internal readonly record struct DateOrTime(DateOnly? Date, DateTimeOffset? Time)
{
    public DateTimeOffset In(DateTimeZone zone) =>
        Time ?? zone.AtStartOfDay(LocalDate.FromDateOnly(Date!.Value)).ToDateTimeOffset();

    /// <summary>The zone is not known here, so a date may be a day ahead.</summary>
    public InputProblem? ObjectionAsStartOf(DomainEvent e) =>
        Time > e.Time || Date?.DayNumber > DateOnly.FromDateTime(e.Time.UtcDateTime).DayNumber + 1
            ? new(
                "data.from",
                "is after the event's time; give the start of what it covers, and date the event at the end"
            )
            : null;
}
