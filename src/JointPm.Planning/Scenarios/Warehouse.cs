using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>The plant's own stock, which machines fill and shipments draw on.</summary>
public sealed record Store
{
    /// <summary>The subject of the store's events, so no machine or warehouse may take it.</summary>
    internal const string Id = "store";

    [Amount]
    public required double Stock { get; init; }

    [Amount, Description("The cost of holding a unit for a period.")]
    public required double HoldingCost { get; init; }

    [Description("Units to keep back against breakdowns, or auto to size them from the fleet's laws.")]
    public Reserve Reserve { get; init; }

    [Amount, Description("The cost of each unit below the reserve, each period.")]
    public double ShortfallCost { get; init; }

    /// <summary>Set where this is one product's part of the store: see <see cref="ProductLines"/>.</summary>
    internal string? Product { get; init; }

    internal LineId Line => LineId.InStore(Product);
}

public sealed record Warehouse
{
    public required string Id { get; init; }

    [Signed, Unless(nameof(Products)), Description("Units on hand. Below 0, a backlog. Needed unless it has products.")]
    public double Stock { get; init; }

    [Within(0, ScenarioLimits.LongestHorizon), Description("Periods from dispatch to arrival.")]
    public required int LeadTime { get; init; }

    [Amount, Description("Units already on their way, by the period in which they arrive.")]
    public IReadOnlyList<double> InTransit { get; init; } = [];

    [Amount, Description("The cost of holding a unit for a period.")]
    public required double HoldingCost { get; init; }

    [Within(0, 1, Open = true), Description("The chance of ending a period with no backlog, such as 0.95.")]
    public required double ServiceLevel { get; init; }

    [Amount, Description("The cost of each unit below the safety stock, each period.")]
    public required double ShortfallCost { get; init; }

    [Positive]
    public required double VehicleCapacity { get; init; }

    [Amount, Description("The cost of one vehicle, full or not.")]
    public required double VehicleCost { get; init; }

    [FromTable, Description("Needed to plan a file. The twin forecasts from recorded demand if it is left out.")]
    public DemandForecast? Demand { get; init; }

    [Description("Its stock and demand by product, in a fleet that lists products. They share its vehicles.")]
    public IReadOnlyList<StockedProduct>? Products { get; init; }

    /// <summary>Set where this is one product's line of a warehouse: see <see cref="ProductLines"/>.</summary>
    internal string? Product { get; init; }

    internal LineId Line => new(Id, Product);

    /// <summary>The demand of a scenario that is ready to plan.</summary>
    internal DemandForecast Forecast => Demand ?? throw new InvalidOperationException($"{Id} has no demand forecast.");
}

/// <summary>Each period's demand, as independent normal variables.</summary>
public sealed record DemandForecast
{
    [Amount]
    public required Series Mean { get; init; }

    [Amount]
    public required Series StdDev { get; init; }

    internal DemandForecast From(int period) => new() { Mean = Mean.From(period), StdDev = StdDev.From(period) };
}
