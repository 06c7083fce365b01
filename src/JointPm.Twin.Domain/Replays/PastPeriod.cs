using JointPm.Planning.Precision;
using JointPm.Planning.Rolling;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Machines;
using JointPm.Twin.Domain.Production;
using JointPm.Twin.Domain.Snapshots;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Replays;

/// <summary>What really happened in a period, as the difference between the snapshots at its two ends.</summary>
internal static class PastPeriod
{
    /// <param name="terms">The scenario whose first period it is.</param>
    public static PeriodFacts Between(FleetSnapshot before, FleetEstimate after, Scenario terms)
    {
        var period = before.At.NextPeriod;
        var middle = terms.Calendar.Grid.SpanOf(0).Middle;
        var standing = terms.Machines.ToDictionary(machine => machine.Id);
        var machines = after.Snapshot.Fleet.Select(machine =>
            Of(
                UnderTermsAt(before.At, machine, standing.GetValueOrDefault(machine.Id)),
                before.Machines[machine.Id],
                middle
            ) with
            {
                Make = MadeBetween(before.Machines[machine.Id].Books, machine.State.Books, before.At),
            }
        );
        var warehouses = terms.Lines().Select(line => Of(line, after, period));
        return new PeriodFacts(
            terms,
            [.. machines],
            [.. warehouses],
            [.. terms.Stores().Select(store => after.StoreStockOf(store.Product))]
        );
    }

    /// <summary>
    /// Null in a fleet that lists no products. Each that was made is charged one set-up, as in a plan.
    /// </summary>
    private static Dictionary<string, double>? MadeBetween(Books was, Books now, FleetMoment at)
    {
        var before = was.ByProduct(at, books => books.Units);
        return now.ByProduct(at, books => books.Units)
            ?.Select(lot => (lot.Key, Units: lot.Value - before!.GetValueOrDefault(lot.Key)))
            .Where(lot => lot.Units > Tolerances.Units)
            .ToDictionary();
    }

    /// <summary>The replayed plant pays the prices of the period's start, so the real one does too.</summary>
    /// <param name="standing">
    /// The machine at that start, with what was left of its commitment and its allowance.
    /// </param>
    private static FleetMachine UnderTermsAt(FleetMoment start, FleetMachine machine, Machine? standing)
    {
        var stated = start.Describe(machine.Id, machine.State.LeasedType) ?? machine.Stated;
        var share = stated.Machine.AvailableShare?.From(start.Stated.Calendar.PeriodOf(start.Now));
        var typed = stated with
        {
            Machine = stated.Machine with
            {
                AvailableShare = share,
                CommittedPeriods = standing?.CommittedPeriods ?? 0,
                Allowance = standing?.Allowance,
            },
        };
        return machine with { Stated = standing is { IsOnSite: true } ? typed : typed.OnArrival() };
    }

    private static MachineFacts Of(FleetMachine machine, MachineState was, DateTimeOffset middle)
    {
        var now = machine.State;
        var type = machine.Type;
        // A reading that was believed at the period's start may have been set aside since.
        var hours = Math.Max(0, now.Books.TotalHours - was.Books.TotalHours);
        var services = now.Services - was.Services;
        var failures = now.Failures - was.Failures;

        // While it is still down, the repair's own report will say how long it took.
        var repairsEnded = now.FailedAt is null ? failures : 0;
        var hoursInRepair = now.RepairTimes.Since(was.RepairTimes, repairsEnded, type.Failure.RepairHours);
        var hoursInService = now.ServiceTimes.Since(was.ServiceTimes, services, type.Pm.Hours);
        return new MachineFacts(machine.Stated)
        {
            OnSite = now.IsOnSite() || hours > 0 || now.ReturnedAt > middle,
            Installs = now.Installs - was.Installs,
            Returns = now.Returns - was.Returns,
            Hours = hours,
            Units = Math.Max(0, now.Books.Units - was.Books.Units),
            Services = services,
            Failures = failures,
            DowntimeHours = hoursInRepair + hoursInService,
            RepairCost = RepairCost(type, failures, was.RepairBills, now.RepairBills),
            ServiceCost = now.ServiceBills.Since(was.ServiceBills, services, type.Pm.Cost),
        };
    }

    /// <summary>
    /// A bill may come a period after its failure, so each failure is charged at once, and a bill corrects that.
    /// </summary>
    private static double RepairCost(MachineType type, int failures, Tally billsBefore, Tally bills)
    {
        var chargedForBilled = type.CostOfRepairs(bills.Count - billsBefore.Count);
        return Math.Max(0, type.CostOfRepairs(failures) + bills.Sum - billsBefore.Sum - chargedForBilled);
    }

    /// <summary>Its demand is left to the end of the replay, when more of it has been reported.</summary>
    private static WarehouseFacts Of(Warehouse warehouse, FleetEstimate after, int period)
    {
        var state = after.Snapshot.StateOf(warehouse);
        var tally = state.TallyOf(period);
        var stock = after.Of(warehouse.Line)?.Stock ?? state.Stock;
        return new WarehouseFacts(warehouse, tally.Dispatched, Math.Max(0, tally.Demand), stock);
    }
}
