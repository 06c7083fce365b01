using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// How far the floor's reports have come. Some plants send a week's events on Friday, so a thing is missing only once
/// later things have been reported, or a week has passed.
/// </summary>
internal sealed class Reporting(FleetSnapshot snapshot)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly TimeSpan Week = TimeSpan.FromDays(7);

    private readonly DateTimeOffset _now = snapshot.At.Now;
    private readonly DateTimeOffset? _lastOfMachines = snapshot.Machines.Values.Max(state => state.LastEventAt);

    /// <summary>A plant that has sent nothing for longer than this is not waiting for Friday.</summary>
    public static TimeSpan LongestWait => Week + Day;

    /// <summary>The time up to which all that the machines have done should be on record.</summary>
    public DateTimeOffset MachinesKnownUntil => KnownUntil(_lastOfMachines);

    /// <summary>The same for sales and shipments.</summary>
    public DateTimeOffset WarehousesKnownUntil =>
        KnownUntil(
            snapshot
                .Warehouses.Values.SelectMany(state => state.Lines())
                .Max(state => (DateTimeOffset?)state.LastHeard())
        );

    /// <summary>
    /// Whether something that happened to a machine on the day from some time would be on record by now.
    /// </summary>
    public bool WouldTellOf(DateTimeOffset time) => _now - time >= Week || _lastOfMachines - time >= Day;

    /// <summary>Whether a week's work has ended since a time, so that even a weekly report should have come.</summary>
    public static bool HasWeekEnded(FleetMoment at, DateTimeOffset since)
    {
        var day = at.Grid.DayOf(since);
        var sunday = day.AddDays(Week.Days - (int)day.DayOfWeek);
        return at.Today >= sunday && (at.Now - since).TotalHours > Rhythm.LongWeekend;
    }

    private DateTimeOffset KnownUntil(DateTimeOffset? lastReport)
    {
        var opening = snapshot.At.Terms.Opening;
        var last = Stretch.Later(opening, lastReport);
        var isOverdue = last == opening ? HasWeekEnded(snapshot.At, opening) : _now - last > LongestWait;
        return isOverdue ? _now : Stretch.Earlier(_now, last);
    }
}
