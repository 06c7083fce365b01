using System.ComponentModel;
using JointPm.Models.Inputs;

namespace JointPm.Planning.Scenarios;

/// <summary>One of several things that a fleet makes.</summary>
public sealed record Product
{
    public required string Id { get; init; }

    [Positive, Description("What a unit takes of a vehicle's capacity.")]
    public double Room { get; init; } = 1;

    [Description("Its stock and reserve in the plant's store, and the costs in which it differs from the store's.")]
    public StoreOverrides? Store { get; init; }

    [Description("In a twin that began with one product, true for the one that takes over its stocks and its sales.")]
    public bool? WasOnlyProduct { get; init; }
}

/// <summary>One product's part of the plant's store.</summary>
public sealed record StoreOverrides
{
    [Amount, Description("None if left out.")]
    public double? Stock { get; init; }

    [Amount]
    public double? HoldingCost { get; init; }

    [Description("Units to keep back against breakdowns, or auto. None if left out.")]
    public Reserve? Reserve { get; init; }

    [Amount]
    public double? ShortfallCost { get; init; }
}

/// <summary>How the machines of one type make one product.</summary>
public sealed record Making
{
    [Description("The id of one of products.")]
    public required string Product { get; init; }

    [Positive]
    public required double UnitsPerHour { get; init; }

    [Amount, Description("The hours that a machine loses in each period in which it makes the product.")]
    public double SetupHours { get; init; }

    [Amount, Description("The cost of each such set-up, besides its hours.")]
    public double SetupCost { get; init; }

    /// <summary>Of a machine's useful hours, with the set-up.</summary>
    internal double HoursFor(double units) => units > 0 ? SetupHours + (units / UnitsPerHour) : 0;

    /// <summary>What is made in so many useful hours, after the set-up.</summary>
    internal double UnitsIn(double hours) => Math.Max(0, hours - SetupHours) * UnitsPerHour;
}

/// <summary>One product at one warehouse. The costs and the level that it leaves out are the warehouse's.</summary>
public sealed record StockedProduct
{
    [Description("The id of one of products.")]
    public required string Product { get; init; }

    [Signed, Description("Units on hand. Below 0, a backlog.")]
    public double Stock { get; init; }

    [Amount, Description("Units already on their way, by the period in which they arrive.")]
    public IReadOnlyList<double> InTransit { get; init; } = [];

    [Amount]
    public double? HoldingCost { get; init; }

    [Within(0, 1, Open = true)]
    public double? ServiceLevel { get; init; }

    [Amount]
    public double? ShortfallCost { get; init; }

    [FromTable, Description("Needed to plan a file. The twin forecasts from recorded demand if it is left out.")]
    public DemandForecast? Demand { get; init; }
}
