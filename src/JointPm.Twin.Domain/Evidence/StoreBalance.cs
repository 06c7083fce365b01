using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>When one product was last counted in the store, or the scenario stated its stock.</summary>
/// <param name="Product">Null in a fleet that lists none.</param>
internal readonly record struct StoreCount(string? Product, DateTimeOffset Time);

/// <summary>
/// The store ties the estimates together, since it cannot give out more than it took in. What was shipped bears out
/// guessed work, and what was made limits assumed shipments.
/// </summary>
/// <param name="Stock">Below 0 only by units that reports may still bring.</param>
/// <param name="ShareOfGuesses">Of the work that is only guessed, what is believed.</param>
/// <param name="ShareDrawn">Of the shipments that are assumed, what the store could supply.</param>
/// <param name="Missing">Units that were dispatched, and that nothing can have made.</param>
internal sealed record StoreBalance(double Stock, double ShareOfGuesses, double ShareDrawn, double Missing)
{
    public static StoreBalance Of(
        StoreCount count,
        double reported,
        IReadOnlyList<MachineEstimate> machines,
        IReadOnlyList<WarehouseEstimate> warehouses,
        DateTimeOffset now
    )
    {
        var known =
            reported
            + machines.Sum(machine => machine.UnreportedUnits(count, guessed: false))
            + warehouses.Sum(warehouse => warehouse.StoreCorrection);
        var guessed = machines.Sum(machine => machine.UnreportedUnits(count, guessed: true));
        var wanted = warehouses.Sum(warehouse => warehouse.Shipments.Drawn);

        // Goods often leave before the report of their making comes.
        var awaited = machines.Sum(machine => machine.UnitsAwaited(count.Product, now)) + Tolerances.Units;
        var needed = wanted - (IsExplained(known) ? Math.Max(0, known) : known);
        var made = Math.Clamp(needed, 0, guessed);
        var drawn = Math.Clamp(known + made, 0, wanted);
        var left = known + made - drawn;
        return new(
            Stock: IsExplained(left) ? left : 0,
            ShareOfGuesses: guessed > 0 ? made / guessed : 0,
            ShareDrawn: wanted > 0 ? drawn / wanted : 1,
            Missing: IsExplained(left) ? 0 : -left
        );

        bool IsExplained(double stock) => stock >= -awaited;
    }

    /// <param name="product">Null in a fleet that lists none.</param>
    public Doubt? ToDoubt(string? product)
    {
        var (units, assumed) = product is null ? ("units", "to be empty") : ($"units of {product}", "to have none");
        return Missing >= 1
            ? new(
                Store.Id,
                DoubtKind.StoreBelowZero,
                $"{Missing:N0} more {units} have been dispatched than were made. "
                    + "Report the missing production, or count the store.",
                $"The store is taken {assumed}."
            )
            {
                Product = product,
            }
            : null;
    }
}
