using System.Runtime.CompilerServices;

namespace JointPm.Planning.Solver.Shipping;

/// <summary>What the rest of the plant charges one warehouse for its shipments.</summary>
/// <param name="UnitPrices">For a unit shipped in each period.</param>
/// <param name="Most">The most that can have been shipped by each period. It never falls.</param>
/// <param name="Spare">
/// The total beyond which each unit costs <paramref name="BeyondSpare"/> more in that period.
/// </param>
internal readonly record struct ShippingTerms(
    double[] UnitPrices,
    double[] Most,
    double[]? Spare = null,
    double BeyondSpare = 0
)
{
    /// <summary>The least that must have been shipped by each period. It never falls, nor passes the most.</summary>
    public double[]? Least { get; init; }

    public double LeastBy(int period) => Least?[period] ?? 0;

    /// <summary>What having shipped a total costs in one period, apart from vehicles.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOfTotal(WarehouseModel model, int period, double total) =>
        model.CostOfStock(period, total) + Surcharge(period, total) + (PriceOfTotal(period) * total);

    /// <summary>The charge for having drawn on the store's reserve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Surcharge(int period, double total) =>
        Spare is null ? 0 : BeyondSpare * double.MaxNative(0, total - Spare[period]);

    /// <summary>Paying for each shipment is the same as paying this, each period, on the total so far.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double PriceOfTotal(int period) =>
        UnitPrices[period] - (period + 1 < UnitPrices.Length ? UnitPrices[period + 1] : 0);
}
