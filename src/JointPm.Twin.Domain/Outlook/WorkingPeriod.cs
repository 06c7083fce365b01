using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>One period, and what a part of it offers a machine.</summary>
internal sealed class WorkingPeriod
{
    // A period is as good as over with less than this share of it left, if that is less than half a day too.
    private const double LeastShareLeft = 0.05;
    private const double HalfDay = 12;

    // A shift that began this many hours ago can still be run in full.
    private const double GraceHours = 0.25;

    private readonly WorkingWeek _week;

    public WorkingPeriod(FleetMoment at, int period)
    {
        _week = new WorkingWeek(at.Terms.Current.Calendar);
        Time = Stretch.Of(at.Grid.SpanOf(period));
        WorkingHours = WorkingHoursIn(Time);
    }

    public Stretch Time { get; }

    public double WorkingHours { get; }

    public double WorkingHoursIn(Stretch part) => _week.HoursBetween(part.From, part.To);

    /// <summary>Of its working time, or of all its time if it is a day off.</summary>
    public double ShareOf(Stretch part) =>
        WorkingHours > 0 ? WorkingHoursIn(part) / WorkingHours : part.Hours / Time.Hours;

    /// <summary>Whether it is too late to change its work.</summary>
    public bool IsOverAt(DateTimeOffset now)
    {
        var left = Time.After(now);
        return ShareOf(left) == 0 || left.Hours < Math.Min(HalfDay, LeastShareLeft * Time.Hours);
    }

    /// <summary>
    /// How many of a whole period's hours fall in a part. They lie evenly over the working time, and those that it has
    /// no room for can be run in any of the hours outside it.
    /// </summary>
    public double HoursWithin(Stretch part, double hours)
    {
        var beyond = HoursBeyondWorkingTime(hours);
        var offHours = Time.Hours - WorkingHours;
        if (beyond == 0 || offHours <= 0)
        {
            return hours * ShareOf(part);
        }

        // A scenario may allow more hours than the clock has, and a whole period still offers them all.
        var outside = (part.Hours - WorkingHoursIn(part)) * Math.Max(1, beyond / offHours);
        return ((hours - beyond) * ShareOf(part)) + Math.Clamp(outside, 0, beyond);
    }

    public double HoursBeyondWorkingTime(double hours) => _week.IsStated ? Math.Max(0, hours - WorkingHours) : 0;

    /// <summary>The most that the clock allows in a part, for a type that may run so many in the whole.</summary>
    public double HoursOnClock(Stretch part, double hours) =>
        part.IsEmpty ? 0 : (part.Hours + GraceHours) * Math.Max(1, hours / Time.Hours);
}
