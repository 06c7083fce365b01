using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Production;

namespace JointPm.Twin.Domain.Machines;

/// <summary>A failure whose repair has not been reported.</summary>
/// <param name="LastAlarm">The latest event of the same failure.</param>
/// <param name="HoursSince">Those that reports show the machine to have run since that alarm.</param>
[GenerateSerializer, Immutable, Alias("jointpm.Breakdown")]
internal sealed record Breakdown(
    [property: Id(0)] EventName Event,
    [property: Id(1)] DateTimeOffset Time,
    [property: Id(2)] DateTimeOffset LastAlarm,
    [property: Id(3)] double HoursSince = 0
)
{
    // Less than this may be a mechanic's trial run, or a reading that lags.
    private const double HoursThatProveRunning = 0.25;

    // With overtime a machine runs up to so many times its working hours.
    private const double MostTimesWorkingHours = 1.5;
    private const double SlackHours = 1;

    // A total of up to a day's work, sent more than a day after the alarm, was run after it.
    private const double DayHours = 24;

    /// <summary>A machine that produces is not down.</summary>
    public bool IsOver() => HoursSince >= HoursThatProveRunning;

    /// <summary>Counts the part of a report that cannot have been run before the alarm.</summary>
    public Breakdown After(Run run, Workplace workplace)
    {
        var before = run.Time with { To = LastAlarm };
        var isOfALaterDay = run is { IsTotal: true, Hours: <= DayHours } && run.Time.After(LastAlarm).Hours > DayHours;
        var room = Math.Min(before.Hours, MostTimesWorkingHours * workplace.WorkingHours(before.From, before.To));
        var hours = before.IsEmpty || isOfALaterDay ? run.Hours : Math.Max(0, run.Hours - room - SlackHours);
        return this with { HoursSince = HoursSince + hours };
    }

    public Note NotLogged() => Note.Of(DoubtKind.RepairNotLogged, Time, Event, $"{Time:yyyy-MM-dd}");
}
