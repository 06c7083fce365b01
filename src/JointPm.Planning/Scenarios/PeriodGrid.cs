using NodaTime;

namespace JointPm.Planning.Scenarios;

/// <summary>
/// Answers which period holds a day or an instant. Periods are counted from 0, and are negative before the start.
/// Each begins at local midnight and leaves out the next one's beginning, so a week is not always 168 hours.
/// </summary>
internal readonly record struct PeriodGrid(DateOnly Start, PeriodLength Length, string TimeZone)
{
    public const int DaysPerWeek = 7;
    public const int MonthsPerYear = 12;
    public const double DaysPerYear = 365.25;

    /// <summary>The day on which months begin, where the start's own month is too short for it.</summary>
    public int? DayOfMonth { get; init; }

    public DateTimeZone Zone => DateTimeZoneProviders.Tzdb[TimeZone];

    /// <summary>For months, the mean.</summary>
    public double DaysPerPeriod =>
        Length switch
        {
            PeriodLength.Day => 1,
            PeriodLength.Week => DaysPerWeek,
            _ => DaysPerYear / MonthsPerYear,
        };

    /// <inheritdoc cref="DaysPerPeriod"/>
    public double HoursPerPeriod => DaysPerPeriod * TimeSpan.HoursPerDay;

    private int UsualDay => DayOfMonth ?? Start.Day;

    /// <summary>The first day of a period. A month that is too short for the usual day begins on its last.</summary>
    public DateOnly DateOf(int period)
    {
        if (Length != PeriodLength.Month)
        {
            return Start.AddDays(period * (int)DaysPerPeriod);
        }

        var (year, month, _) = Start.AddMonths(period);
        return new DateOnly(year, month, Math.Min(UsualDay, DateTime.DaysInMonth(year, month)));
    }

    /// <summary>The same periods, counted from another one.</summary>
    public PeriodGrid From(int period)
    {
        var start = DateOf(period);
        var isCutShort = Length == PeriodLength.Month && start.Day != UsualDay;
        return this with { Start = start, DayOfMonth = isCutShort ? UsualDay : null };
    }

    /// <summary>Whether it has the same periods, however it counts them.</summary>
    public bool AgreesWith(PeriodGrid other) => From(PeriodOf(other.Start)) == other.From(0);

    /// <summary>The local day that holds an instant.</summary>
    public DateOnly DayOf(DateTimeOffset time) => Instant.FromDateTimeOffset(time).InZone(Zone).Date.ToDateOnly();

    /// <summary>Where daylight saving skips midnight, a day begins at its first instant.</summary>
    public DateTimeOffset StartOf(DateOnly day) => Zone.AtStartOfDay(LocalDate.FromDateOnly(day)).ToDateTimeOffset();

    public DateTimeOffset StartOf(int period) => StartOf(DateOf(period));

    public PeriodSpan SpanOf(int period) => new(StartOf(period), StartOf(period + 1));

    public int PeriodOf(DateOnly date)
    {
        if (Length != PeriodLength.Month)
        {
            return (int)Math.Floor((date.DayNumber - Start.DayNumber) / DaysPerPeriod);
        }

        var months = ((date.Year - Start.Year) * MonthsPerYear) + date.Month - Start.Month;
        return DateOf(months) > date ? months - 1 : months;
    }

    public int PeriodOf(DateTimeOffset time) => PeriodOf(DayOf(time));

    /// <summary>An instant in periods from the start: 2.5 is the middle of the third.</summary>
    public double PositionOf(DateTimeOffset time)
    {
        var period = PeriodOf(time);
        return period + SpanOf(period).ShareBefore(time);
    }

    /// <summary>The first period that begins at or after an instant, and never one before the start.</summary>
    public int FirstPeriodFrom(DateTimeOffset time) => Math.Max(0, BoundaryFrom(time));

    /// <summary>The first period that begins at or after an instant, even one before the start.</summary>
    public int BoundaryFrom(DateTimeOffset time)
    {
        var running = PeriodOf(time);
        return StartOf(running) == time ? running : running + 1;
    }
}

/// <summary>The instants of one period: from its start, and up to but not including its end.</summary>
internal readonly record struct PeriodSpan(DateTimeOffset Start, DateTimeOffset End)
{
    public TimeSpan Duration => End - Start;

    public DateTimeOffset Middle => Start + (Duration / 2);

    public bool Holds(DateTimeOffset time) => time >= Start && time < End;

    public double ShareBefore(DateTimeOffset time) => (time - Start) / Duration;

    public double ShareAfter(DateTimeOffset time) => (End - time) / Duration;
}
