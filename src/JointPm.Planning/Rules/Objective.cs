using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rules;

/// <summary>What a plan minimises: each term of docs/model.md, for one period. A new cost is a method here.</summary>
internal static class Objective
{
    /// <summary>Rent and production for a period on site.</summary>
    /// <param name="lease">Null if no rent is due.</param>
    public static CostBreakdown OfHours(MachineType type, LeaseTerms? lease, double hours, OpenHours open) =>
        new(Lease: lease is null ? 0 : Rent(lease, hours, open), Production: Production(type, hours, open));

    /// <param name="lease">Null for an owned machine.</param>
    /// <param name="committedPeriods">Those that a return cuts short.</param>
    public static CostBreakdown OfMoves(LeaseTerms? lease, int installs, int returns, int committedPeriods)
    {
        if (lease is null)
        {
            return default;
        }

        var ofEarlyReturn = returns > 0 ? lease.CostOfLeavingEarly(committedPeriods) : 0;
        return new(Lease: lease.CostOfMoves(installs, returns) + ofEarlyReturn);
    }

    public static CostBreakdown OfVisits(Crew crew, int visits) => new(Preventive: crew.CostOfVisits(visits));

    /// <summary>A vehicle costs the same, full or not.</summary>
    public static CostBreakdown OfDelivery(Warehouse warehouse, double units) =>
        new(Delivery: warehouse.VehicleCost * warehouse.Vehicles(units));

    /// <summary>Safety stock is soft: each unit under it has a price.</summary>
    public static CostBreakdown OfStock(Warehouse warehouse, double stock, double safetyStock) =>
        OfStockAndShortfall(warehouse, stock, Math.Max(0, safetyStock - stock));

    public static CostBreakdown OfStockAndShortfall(Warehouse warehouse, double stock, double shortfall) =>
        new(Holding: warehouse.HoldingCost * Math.Max(0, stock), Shortfall: warehouse.ShortfallCost * shortfall);

    /// <summary>The store's reserve is soft too.</summary>
    public static CostBreakdown OfStock(Store store, double stock) =>
        new(
            Holding: store.HoldingCost * Math.Max(0, stock),
            Shortfall: store.ShortfallCost * Math.Max(0, store.Reserve.Units - stock)
        );

    public static double CostOfMoves(this LeaseTerms lease, int installs = 0, int returns = 0) =>
        (installs * lease.InstallCost) + (returns * lease.ReturnCost);

    /// <summary>A share of the fees of the committed periods that are left, even those past the plan's end.</summary>
    public static double CostOfLeavingEarly(this LeaseTerms lease, int committedPeriods) =>
        (lease.EarlyReturnShare ?? 0) * lease.Fee * Math.Max(0, committedPeriods);

    public static double CostOfExcess(this LeaseTerms lease, double hours, double covered) =>
        lease.ExcessHourCost * Math.Max(0, hours - covered);

    public static double CostOfRepairs(this MachineType type, double failures) => type.Failure.RepairCost * failures;

    public static double CostOfVisits(this Crew crew, int visits) => crew.VisitCost * visits;

    /// <summary>The fee, and a charge for the hours that it does not cover.</summary>
    private static double Rent(LeaseTerms lease, double hours, OpenHours open)
    {
        var covered = open.Allowed ?? (lease.IncludedHours - open.AlreadyRun) ?? hours;
        return lease.Fee + lease.CostOfExcess(hours, covered);
    }

    private static double Production(MachineType type, double hours, OpenHours open)
    {
        var regular = Math.Min(hours, open.Regular);
        return (type.RegularHourCost * regular) + (type.OvertimeHourCost * (hours - regular));
    }
}
