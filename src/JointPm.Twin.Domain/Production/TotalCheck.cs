using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Meters;

namespace JointPm.Twin.Domain.Production;

/// <summary>Holds one reported total against the time that has passed, and against the machine's rate.</summary>
/// <param name="stream">Null for its first report.</param>
/// <param name="start">Of the time that it covers, where that is not the report before.</param>
internal readonly struct TotalCheck(
    MachineProduced e,
    TotalsStream? stream,
    DateTimeOffset? start,
    double rate,
    double periodHours
)
{
    // A total may be dated at the start of its day, and a first one at the start of its week or period.
    private const double SlackHours = 24;
    private const double FirstSlackHours = 7 * 24;

    // A total that is much like the last one is believed, however it is dated.
    private const double TimesLast = 2;

    // With nothing before it, a total may cover a year.
    private const double YearHours = 366 * 24;

    /// <summary>The hours in which its work could have been done.</summary>
    public double Room =>
        (start, stream) switch
        {
            ({ } known, _) => (e.Time - known).TotalHours,
            (_, { } earlier) => Math.Max((e.Time - earlier.Rhythm.Last).TotalHours, earlier.SpareHours),
            _ => YearHours,
        };

    private double MostHours =>
        stream is null
            ? Room + Math.Max(FirstSlackHours, periodHours)
            : Math.Max(Room + SlackHours, TimesLast * stream.LastWork);

    /// <summary>
    /// An impossible amount is left to follow from the other. Where nothing is left, a usual report stands in.
    /// </summary>
    public (double? Hours, double? Units, Note? Note) Believed()
    {
        var hours = e.Hours <= MostHours ? e.Hours : null;
        var mostWork = hours is > 0 and var run
            ? Math.Max(MeterPhysics.MostTimesRate * run, run + SlackHours)
            : Math.Max(MeterPhysics.MostTimesRate * Room, MostHours);
        var units = e.Units <= rate * mostWork ? e.Units : null;
        if (hours == e.Hours && units == e.Units)
        {
            return (hours, units, null);
        }

        var example =
            hours == e.Hours
                ? $"{e.Units:#,0.##} units on {e.Time:yyyy-MM-dd}, far more than it can make at {rate:#,0.##} an hour"
                : $"{e.Hours:#,0.##} hours on {e.Time:yyyy-MM-dd}, when only {Room:#,0.#} had passed";
        var note = Note.Of(DoubtKind.ImpossibleReading, e.Time, EventName.Of(e), example);
        if ((hours ?? units) is not null || stream is null)
        {
            return (hours, units, note);
        }

        var usual = Math.Min(Room, stream.UsualWork);
        return e.Hours is null ? (null, rate * usual, note) : (usual, null, note);
    }
}
