using System.ComponentModel;
using JointPm.Models.Inputs;
using JointPm.Planning.Vocabulary;

namespace JointPm.Planning.Scenarios;

/// <summary>One of several things that a fleet makes.</summary>
public sealed record Product
{
    [Term("Name", Example = "lid")]
    [Description("What the product is called here and in every report.")]
    public required string Id { get; init; }

    [Term("Room in a vehicle", Example = "2")]
    [Description("What a unit takes of a vehicle's capacity.")]
    [Positive]
    public double Room { get; init; } = 1;

    [Term("In the store")]
    [Description("Its stock and reserve in the plant's store, and the costs in which it differs from the store's.")]
    public StoreOverrides? Store { get; init; }

    [Term("Was the only product", Example = "true", Default = "no")]
    [Description("In a twin that began with one product, true for the one that takes over its stocks and its sales.")]
    public bool? WasOnlyProduct { get; init; }
}

/// <summary>One product's part of the plant's store.</summary>
[Overrides(typeof(Store), "as the store")]
public sealed record StoreOverrides
{
    [Term("Stock", Measures.Units, Example = "2500", Default = "none", IsOpening = true)]
    [Description("Units on hand on the first day.")]
    [Amount]
    public double? Stock { get; init; }

    [Amount]
    public double? HoldingCost { get; init; }

    [Term("Reserve", Measures.Units, Example = "1200", Default = "none")]
    [Description("Units to keep back against breakdowns. With auto, the twin works the number out.")]
    public Reserve? Reserve { get; init; }

    [Amount]
    public double? ShortfallCost { get; init; }
}

/// <summary>How the machines of one type make one product.</summary>
public sealed record Making
{
    [Term("Product", Example = "lid")]
    [Description("One of the products.")]
    public required string Product { get; init; }

    [Term("Output", Measures.UnitsPerHour, Example = "120")]
    [Description("What one machine makes of it in an hour.")]
    [Positive]
    public required double UnitsPerHour { get; init; }

    [Term("Time to set up", Measures.Hours, Example = "2")]
    [Description("The hours that a machine loses in each period in which it makes the product.")]
    [Amount]
    public double SetupHours { get; init; }

    [Term("Cost of setting up", Measures.Money, Example = "150")]
    [Description("The cost of each such set-up, besides its hours.")]
    [Amount]
    public double SetupCost { get; init; }

    /// <summary>Of a machine's useful hours, with the set-up.</summary>
    internal double HoursFor(double units) => units > 0 ? SetupHours + (units / UnitsPerHour) : 0;

    /// <summary>What is made in so many useful hours, after the set-up.</summary>
    internal double UnitsIn(double hours) => Math.Max(0, hours - SetupHours) * UnitsPerHour;
}

/// <summary>One product at one warehouse. The costs and the level that it leaves out are the warehouse's.</summary>
[Overrides(typeof(Warehouse), "as its warehouse")]
public sealed record StockedProduct
{
    [Term("Product", Example = "lid")]
    [Description("One of the products.")]
    public required string Product { get; init; }

    [Term("Stock", Measures.Units, Example = "2200", Default = "0", IsOpening = true)]
    [Description("Units on hand on the first day, or below 0 what is owed.")]
    [Signed]
    public double Stock { get; init; }

    [Term("On the road", Measures.Units, Example = "[8500]", Default = "none", IsOpening = true)]
    [Description("What is on its way on the first day, by the period in which it arrives.")]
    [Amount]
    public IReadOnlyList<double> InTransit { get; init; } = [];

    [Amount]
    public double? HoldingCost { get; init; }

    [Within(0, 1, Open = true)]
    public double? ServiceLevel { get; init; }

    [Amount]
    public double? ShortfallCost { get; init; }

    [Term("Demand", Default = "forecast from sales")]
    [Description("Needed to plan a file. The twin forecasts from recorded demand if it is left out.")]
    [FromTable]
    public DemandForecast? Demand { get; init; }
}
