using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>A decision that is already taken, for one period or, with <see cref="Until"/>, several.</summary>
public sealed record Pin
{
    [Description("The machine that onSite, pm, hours and units speak of.")]
    public string? Machine { get; init; }

    [Description("Any day of the period. Give this or period.")]
    public DateOnly? Date { get; init; }

    [Within(1, 10_000), Description("The period, counted from 1. Give this or date.")]
    public int? Period { get; init; }

    [Description("Any day of the last period that the pin holds for.")]
    public DateOnly? Until { get; init; }

    [Description("true keeps or brings the machine on site; false sends it back or keeps it away.")]
    public bool? OnSite { get; init; }

    [Description("true books a service; false rules one out.")]
    public bool? Pm { get; init; }

    [Amount, Description("The hours that the machine runs.")]
    public double? Hours { get; init; }

    [Description("The product that units speaks of.")]
    public string? Product { get; init; }

    [Amount, Description("The units of that product that the machine makes. 0 keeps it off the machine.")]
    public double? Units { get; init; }

    [Description("With no machine: true books a visit and leaves its machines to the plan; false rules visits out.")]
    public bool? Visit { get; init; }

    internal int FirstPeriod(PlanCalendar calendar) => Date is { } date ? calendar.PeriodOf(date) : Period!.Value - 1;

    internal int LastPeriod(PlanCalendar calendar) =>
        Until is { } until ? calendar.PeriodOf(until) : FirstPeriod(calendar);

    /// <summary>The same pin by its date, which still means the same in a calendar that starts later.</summary>
    internal Pin Dated(PlanCalendar calendar) =>
        this with
        {
            Period = null,
            Date = calendar.DateOf(FirstPeriod(calendar)),
        };

    /// <summary>The periods of the horizon, from 0, that the pin holds for.</summary>
    internal IEnumerable<int> Periods(PlanCalendar calendar)
    {
        var first = Math.Max(0, FirstPeriod(calendar));
        var last = Math.Min(calendar.Horizon - 1, LastPeriod(calendar));
        return Enumerable.Range(first, Math.Max(0, last - first + 1));
    }
}
