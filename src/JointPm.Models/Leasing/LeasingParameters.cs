using System.ComponentModel;
using JointPm.Models.Inputs;
using MathNet.Numerics.Distributions;

namespace JointPm.Models.Leasing;

/// <summary>How a period's hours are shared among its machines, which the paper does not say.</summary>
public enum Loading
{
    /// <summary>The first machine is filled before the second starts.</summary>
    InOrder,
    Even,
}

/// <summary>
/// Identical leased machines. The defaults are the paper's first case, and our assumptions where it is silent.
/// </summary>
public sealed record LeasingParameters
{
    [Within(1, 60), Description("H: periods.")]
    public int Horizon { get; init; } = 20;

    [Amount, Description("The mean demand by period. The last entry repeats.")]
    public IReadOnlyList<double> Demand { get; init; } = [1000];

    [Amount, Description("σ: the standard deviation of a period's demand.")]
    public double StdDev { get; init; } = 25;

    [Within(0, 1, Open = true), Description("β: the chance of ending a period with no backlog.")]
    public double ServiceLevel { get; init; } = 0.95;

    [Amount, Description("I0: the first stock.")]
    public double Stock { get; init; } = 300;

    [Within(0, 200), Description("m: the fewest machines.")]
    public int MinMachines { get; init; } = 4;

    [Within(1, 200), Description("M: the most machines.")]
    public int MaxMachines { get; init; } = 6;

    [Within(0, 200), Description("M0: machines before the first period. Assumed.")]
    public int FirstMachines { get; init; } = 5;

    [Positive, Description("u: units a machine makes in an hour.")]
    public double UnitsPerHour { get; init; } = 40;

    [Positive, Description("The most regular hours of a machine in a period.")]
    public double RegularHours { get; init; } = 8;

    [Amount, Description("The most overtime hours of a machine in a period.")]
    public double OvertimeHours { get; init; } = 4;

    [Amount, Description("c1: a machine for a period.")]
    public double LeaseCost { get; init; } = 500;

    [Amount, Description("c2: the lease's fixed cost a period.")]
    public double AdministrationCost { get; init; } = 10;

    [Amount, Description("c3: times the square of the change in machines less c4.")]
    public double ChangeCost { get; init; } = 50;

    [Signed, Description("c4: the change in machines that costs nothing.")]
    public double ChangeAsymmetry { get; init; } = 2.5;

    [Amount, Description("cn: times u and the square of a period's regular hours.")]
    public double RegularCost { get; init; } = 20;

    [Amount, Description("co: times u and the square of a period's overtime hours.")]
    public double OvertimeCost { get; init; } = 30;

    [Amount, Description("ch: times the square of the stock less its target.")]
    public double HoldingCost { get; init; } = 15;

    [Amount, Description("a1: the target stock's constant part. Assumed.")]
    public double TargetStock { get; init; }

    [Amount, Description("a2: the target stock for each unit of demand. Assumed.")]
    public double TargetStockPerDemand { get; init; }

    [Within(0.2, 20), Description("The Weibull shape at full load.")]
    public double Shape { get; init; } = 2;

    [Within(0.001, WithinAttribute.Largest), Description("The Weibull scale at full load, in periods.")]
    public double Scale { get; init; } = 100;

    [Amount, Description("Mp: one service, of one machine or of the whole group.")]
    public double ServiceCost { get; init; } = 100;

    [Amount, Description("Mc: one failure.")]
    public double RepairCost { get; init; } = 50_000;

    [Amount, Description("tr: hours to make up after each grouped service.")]
    public double ServiceHours { get; init; } = 1;

    [Description("inOrder or even. Assumed.")]
    public Loading Loading { get; init; }

    [Within(0, 10_000_000), Description("Plans that the paper's random exploration draws.")]
    public int Draws { get; init; } = 100_000;

    public int Seed { get; init; } = 1;

    internal double MeanDemand(int period) => Demand[Math.Min(period, Demand.Count - 1)];

    internal double DemandThrough(int period) => Enumerable.Range(0, period + 1).Sum(MeanDemand);

    internal double Target(int period) => TargetStock + (TargetStockPerDemand * MeanDemand(period));

    /// <summary>The least total output by a period's end that meets the service level (appendix B).</summary>
    internal double NeededThrough(int period) =>
        DemandThrough(period) + (Normal.InvCDF(0, 1, ServiceLevel) * StdDev * Math.Sqrt(period + 1)) - Stock;
}
