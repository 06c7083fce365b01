using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

public enum PeriodLength
{
    Day,
    Week,
    Month,
}

/// <summary>The periods of a plan. Each begins at local midnight and leaves out the next one's beginning.</summary>
public sealed record PlanCalendar
{
    [Term("First day", Example = "2027-01-04")]
    [Description("The first day of the first period. Ages and stocks are the state at its beginning.")]
    public required DateOnly Start { get; init; }

    [Term("Length of a period", Example = "week")]
    [Description("The step in which the plant plans. Hours, rents and demand are given for one such period.")]
    public required PeriodLength Period { get; init; }

    [Term("Months begin on day", Example = "31", Default = "that of the first day")]
    [Description("The day on which months begin, where the start's own month is too short for it.")]
    [Within(1, 31)]
    public int? DayOfMonth { get; init; }

    [Term("Length of a plan", Measures.Periods, Example = "16")]
    [Description("How many periods a plan covers.")]
    [Within(1, ScenarioLimits.LongestHorizon)]
    public required int Horizon { get; init; }

    [Term("Time zone", Example = "Europe/Paris")]
    [Description("Where the plant's midnight falls, as an IANA zone such as Europe/Paris.")]
    public string TimeZone { get; init; } = "UTC";

    [Term("Share of time open", Measures.Share, Example = "[1, 1, 0, 0.6]")]
    [Description("The share of each period's hours that the plant is open. 0 is a shutdown.")]
    [Within(0, 1)]
    public Series OpenShare { get; init; } = 1;

    [Term("Working time", Default = "every hour")]
    [Description("When machines usually run. The twin goes by it to place hours within a period.")]
    [OneOrMany]
    public IReadOnlyList<WorkingHours>? WorkingTime { get; init; }

    internal PeriodGrid Grid => new(Start, Period, TimeZone) { DayOfMonth = DayOfMonth };

    /// <summary>The first day of a period, counted from 0.</summary>
    public DateOnly DateOf(int period) => Grid.DateOf(period);

    /// <summary>The instant at which a period, counted from 0, begins.</summary>
    public DateTimeOffset StartOf(int period) => Grid.StartOf(period);

    /// <summary>The period that holds a date: 0 for the first, negative before it.</summary>
    public int PeriodOf(DateOnly date) => Grid.PeriodOf(date);

    /// <summary>The period that holds an instant: 0 for the first, negative before it.</summary>
    public int PeriodOf(DateTimeOffset time) => Grid.PeriodOf(time);

    /// <summary>The same periods, counted from another one.</summary>
    internal PlanCalendar From(int period)
    {
        var grid = Grid.From(period);
        return this with { Start = grid.Start, DayOfMonth = grid.DayOfMonth, OpenShare = OpenShare.From(period) };
    }
}
