using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Models.Reliability;

namespace JointPm.Models.Buffer;

/// <summary>A production unit with periodic services and breakdowns. The defaults are the paper's Table 1.</summary>
public sealed record BufferParameters
{
    [Positive, Description("α: the most units a year that can be made.")]
    public double ProductionRate { get; init; } = 5000;

    [Positive, Description("β: units consumed a year.")]
    public double DemandRate { get; init; } = 4500;

    [Positive, Description("hM: holding a unit of the buffer for a year.")]
    public double BufferHoldingCost { get; init; } = 2.8;

    [Positive, Description("hR: holding a unit of the reserve for a year.")]
    public double ReserveHoldingCost { get; init; } = 2.2;

    [Amount, Description("ρ: a whole year out of stock.")]
    public double ShortageCost { get; init; } = 30_000;

    [Amount, Description("K: setting up one service.")]
    public double SetupCost { get; init; } = 250;

    [Positive, Description("ω: years between services.")]
    public double YearsBetweenServices { get; init; } = 0.5;

    [Positive, Description("γ: years between breakdowns.")]
    public double YearsBetweenBreakdowns { get; init; } = 1;

    [Description("How long a service takes, in days.")]
    public TimeLaw ServiceDays { get; init; } = TimeLaw.Exponential(8);

    [Description("How long a breakdown lasts, in days.")]
    public TimeLaw RepairDays { get; init; } = TimeLaw.Exponential(10);
}
