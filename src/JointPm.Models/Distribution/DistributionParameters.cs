using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Models.Distribution;

/// <summary>
/// One machine, its store and its warehouses. The defaults are the paper's example, with lead times of 1 for its
/// infeasible 3.
/// </summary>
public sealed record DistributionParameters
{
    [Amount, Description("Cp: times the square of a period's production.")]
    public double ProductionCost { get; init; } = 2;

    [Amount, Description("Umin: the least production a period.")]
    public double MinProduction { get; init; }

    [Positive, Description("Umax: the most production a period.")]
    public double MaxProduction { get; init; } = 44;

    [Amount, Description("S(0): the store's first stock.")]
    public double StoreStock { get; init; }

    [Amount, Description("Cs: times the square of the store's stock.")]
    public double StoreHoldingCost { get; init; } = 0.2;

    [Amount, Description("Cl: times the square of a shipment in vehicle loads.")]
    public double DeliveryCost { get; init; } = 12;

    [Positive, Description("Qv: units in a vehicle.")]
    public double VehicleCapacity { get; init; } = 6;

    [Within(0.2, 20), Description("The Weibull shape at full production.")]
    public double Shape { get; init; } = 2;

    [Within(0.001, WithinAttribute.Largest), Description("The Weibull scale at full production, in periods.")]
    public double Scale { get; init; } = 100;

    [Amount, Description("Cpm: one service.")]
    public double ServiceCost { get; init; } = 500;

    [Amount, Description("Ccm: one failure.")]
    public double RepairCost { get; init; } = 3000;

    [Within(0, 366), Description("If given, every warehouse's lead time, in place of its own.")]
    public int? LeadTime { get; init; }

    [Within(1, 1000), Description("If given, N is fixed at this instead of the best.")]
    public int? PmCount { get; init; }

    public IReadOnlyList<DistributionWarehouse> Warehouses { get; init; } =
    [
        new() { Id = "W1", Demand = [15, 17, 15, 15, 15, 14, 16, 14, 16, 15, 15, 15, 15, 15, 15, 13, 15, 15] },
        new() { Id = "W2", Demand = [16, 13, 15, 15, 14, 16, 16, 16, 14, 15, 15, 14, 15, 16, 14, 16, 14, 14] },
    ];
}

public sealed record DistributionWarehouse
{
    public required string Id { get; init; }

    [Amount, Description("The mean demand of each period. Its length is the horizon.")]
    public required IReadOnlyList<double> Demand { get; init; }

    [Amount]
    public double StdDev { get; init; } = 1.2;

    [Amount]
    public double Stock { get; init; } = 40;

    [Within(0, 366)]
    public int LeadTime { get; init; } = 1;

    [Amount]
    public double HoldingCost { get; init; } = 0.2;

    [Within(0, 1, Open = true)]
    public double ServiceLevel { get; init; } = 0.9;
}
