namespace JointPm.Twin.Files.Cells;

/// <summary>What a field holds, which decides the units that suit it.</summary>
internal enum Measure
{
    Text,
    Time,

    /// <summary>A number with no unit.</summary>
    Number,

    /// <summary>In hours.</summary>
    Duration,

    /// <summary>In periods of the calendar.</summary>
    Periods,
    Count,
    Money,
    Share,
}

/// <summary>What a rate is taken over.</summary>
internal enum Per
{
    Item,
    Hour,
    Day,
    Week,
    Month,
    Year,
}

/// <summary>How a length of time with one separator is written, where that is not as hours:minutes.</summary>
internal enum ClockForm
{
    MinutesAndSeconds,

    /// <summary>7.30 for seven hours and a half.</summary>
    HoursPointMinutes,
}

/// <summary>A unit from a heading or a cell.</summary>
/// <param name="Factor">Takes a number in it to the measure's own unit: 1/60 for minutes.</param>
internal sealed record Unit(Measure Measure, double Factor = 1)
{
    public static Unit None { get; } = new(Measure.Number);

    /// <summary>A code or a sign.</summary>
    public string? Currency { get; init; }

    public Per? Per { get; init; }

    public ClockForm? Clock { get; init; }

    /// <summary>Whether it is a day or more, which says nothing of how long a machine ran in it.</summary>
    public bool IsCalendarTime => Measure == Measure.Duration && Factor >= TimeSpan.HoursPerDay;
}
