using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// A count outranks every estimate. One that is out of all proportion is believed too, but not in silence.
/// </summary>
internal static class UnusualCounts
{
    private const double TimesExpected = 10;

    /// <param name="usualDemand">Of one period.</param>
    public static Doubt? OfWarehouse(LineId id, WarehouseState state, Lazy<double> usualDemand) =>
        state.LastCount is { } count
        && IsUnusual(count, state.StockBeforeCount)
        && usualDemand.Value > 0
        && IsUnusual(count, usualDemand.Value)
            ? Of(id, count)
            : null;

    public static Doubt? OfStore(FleetSnapshot snapshot, string? product) =>
        snapshot.StoreOf(product).LastCount is { } count
        && IsUnusual(count, snapshot.StoreOf(product).CountedBefore)
        && IsUnusual(count, snapshot.Fleet.Sum(machine => machine.Type.UsualRate * machine.Type.FullLoadHours))
            ? Of(LineId.InStore(product), count)
            : null;

    private static bool IsUnusual(Entry count, double expected) => count.Units > TimesExpected * expected;

    private static Doubt Of(LineId subject, Entry count) =>
        new(
            subject.Place,
            DoubtKind.UnusualCount,
            $"The count of {subject} on {count.Time:yyyy-MM-dd} found {count.Units:N0} units, many times what was "
                + "expected. Undo it if it is a slip, or count again to confirm it.",
            "The count is believed."
        )
        {
            Product = subject.Product,
            Events = [count.Event],
        };
}
