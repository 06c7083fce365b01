using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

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
    [Description("The first day of the first period. Ages and stocks are the state at its beginning.")]
    public required DateOnly Start { get; init; }

    public required PeriodLength Period { get; init; }

    [Within(1, 31), Description("The day on which months begin, where the start's own month is too short for it.")]
    public int? DayOfMonth { get; init; }

    [Within(1, ScenarioLimits.LongestHorizon), Description("How many periods a plan covers.")]
    public required int Horizon { get; init; }

    [Description("An IANA zone, such as Europe/Paris.")]
    public string TimeZone { get; init; } = "UTC";

    [Within(0, 1), Description("The share of each period's hours that the plant is open.")]
    public Series OpenShare { get; init; } = 1;

    [OneOrMany, Description("When machines usually run. The twin goes by it to place hours within a period.")]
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
