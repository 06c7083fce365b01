using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>The plant's own stock, which machines fill and shipments draw on.</summary>
public sealed record Store
{
    /// <summary>The subject of the store's events, so no machine or warehouse may take it.</summary>
    internal const string Id = "store";

    [Term("Stock", Measures.Units, Example = "2500", IsOpening = true)]
    [Description("Units on hand on the first day.")]
    [Amount]
    public required double Stock { get; init; }

    [Term("Cost of holding", Measures.MoneyPerUnitAndPeriod, Example = "0.06")]
    [Description("Interest, space and spoilage for a unit in stock.")]
    [Amount]
    public required double HoldingCost { get; init; }

    [Term("Reserve", Measures.Units, Example = "1200")]
    [Description("Units to keep back against breakdowns. With auto, the twin works the number out.")]
    public Reserve Reserve { get; init; }

    [Term("Cost of running short", Measures.MoneyPerUnitAndPeriod, Example = "2")]
    [Description("What each unit below the reserve is taken to cost.")]
    [Amount]
    public double ShortfallCost { get; init; }

    /// <summary>Set where this is one product's part of the store: see <see cref="ProductLines"/>.</summary>
    internal string? Product { get; init; }

    internal LineId Line => LineId.InStore(Product);
}

public sealed record Warehouse
{
    [Term("Name", Example = "North")]
    [Description("What the warehouse is called here and in every report.")]
    public required string Id { get; init; }

    [Term("Stock", Measures.Units, Example = "2200", IsOpening = true)]
    [Description(
        "Units on hand on the first day, or below 0 what is owed. Leave it out in a plant that lists products."
    )]
    [Signed, Unless(nameof(Products))]
    public double Stock { get; init; }

    [Term("Time on the road", Measures.Periods, Example = "1")]
    [Description("From dispatch until arrival. With 0, a load arrives in the period in which it leaves.")]
    [Within(0, ScenarioLimits.LongestHorizon)]
    public required int LeadTime { get; init; }

    [Term("On the road", Measures.Units, Example = "[8500]", Default = "none", IsOpening = true)]
    [Description("What is on its way on the first day, by the period in which it arrives.")]
    [Amount]
    public IReadOnlyList<double> InTransit { get; init; } = [];

    [Term("Cost of holding", Measures.MoneyPerUnitAndPeriod, Example = "0.08")]
    [Description("Interest, space and spoilage for a unit in stock.")]
    [Amount]
    public required double HoldingCost { get; init; }

    [Term("Service level", Measures.Share, Example = "0.95")]
    [Description("The wanted chance of ending a period with no customer waiting. It sets the safety stock.")]
    [Within(0, 1, Open = true)]
    public required double ServiceLevel { get; init; }

    [Term("Cost of running short", Measures.MoneyPerUnitAndPeriod, Example = "10")]
    [Description("What each unit below the safety stock is taken to cost.")]
    [Amount]
    public required double ShortfallCost { get; init; }

    [Term("A vehicle holds", Measures.Units, Example = "1500")]
    [Description("The most that one vehicle carries to this warehouse.")]
    [Positive]
    public required double VehicleCapacity { get; init; }

    [Term("Cost of a vehicle", Measures.Money, Example = "190")]
    [Description("One trip, full or not.")]
    [Amount]
    public required double VehicleCost { get; init; }

    [Term("Demand", Default = "forecast from sales")]
    [Description("Needed to plan a file. The twin forecasts from recorded demand if it is left out.")]
    [FromTable]
    public DemandForecast? Demand { get; init; }

    [Term("Stocked products")]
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
    [Term("Expected", Measures.UnitsPerPeriod, Example = "[8500, 9000, 10500]")]
    [Description("What customers are expected to buy.")]
    [Amount]
    public required Series Mean { get; init; }

    [Term("Usual miss", Measures.UnitsPerPeriod, Example = "800")]
    [Description("By how much sales usually miss that figure, up or down. This is the standard deviation.")]
    [Amount]
    public required Series StdDev { get; init; }

    internal DemandForecast From(int period) => new() { Mean = Mean.From(period), StdDev = StdDev.From(period) };
}
