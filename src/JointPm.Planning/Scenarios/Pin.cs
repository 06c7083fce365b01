using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>A decision that is already taken, for one period or, with <see cref="Until"/>, several.</summary>
public sealed record Pin
{
    [Term("Machine", Example = "P4", Default = "none")]
    [Description("The machine that the decision is about. A visit needs none.")]
    public string? Machine { get; init; }

    [Term("Date", Example = "2027-03-01", Default = "none")]
    [Description("Any day of the period. Give this or the period's number.")]
    public DateOnly? Date { get; init; }

    [Term("Number of the period", Example = "3", Default = "none")]
    [Description("The period, counted from 1. Give this or the date.")]
    [Within(1, 10_000)]
    public int? Period { get; init; }

    [Term("Until", Example = "2027-12-31", Default = "one period")]
    [Description("Any day of the last period that the decision holds for.")]
    public DateOnly? Until { get; init; }

    [Term("On site", Example = "false", Default = "open")]
    [Description("Yes keeps or brings the machine on site, and no sends it back or keeps it away.")]
    public bool? OnSite { get; init; }

    [Term("Serviced", Example = "true", Default = "open")]
    [Description("Yes books a service, and no rules one out.")]
    public bool? Pm { get; init; }

    [Term("Runs", Measures.Hours, Example = "40", Default = "open")]
    [Description("The hours that the machine runs.")]
    [Amount]
    public double? Hours { get; init; }

    [Term("Product", Example = "lid", Default = "none")]
    [Description("The product whose units are fixed.")]
    public string? Product { get; init; }

    [Term("Makes", Measures.Units, Example = "0", Default = "open")]
    [Description("The units of that product that the machine makes. 0 keeps it off the machine.")]
    [Amount]
    public double? Units { get; init; }

    [Term("Visit", Example = "true", Default = "open")]
    [Description("With no machine, yes books a visit and leaves its machines to the plan, and no rules visits out.")]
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
