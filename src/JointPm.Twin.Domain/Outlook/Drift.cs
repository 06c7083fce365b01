using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Evidence;
using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Outlook;

/// <summary>
/// Whether the floor has moved so far from the plan in force that it needs a new one. It carries the running period to
/// its end as planned, and compares the outcome with what the plan expected.
/// </summary>
internal static class Drift
{
    // An age matters at this share of a period's full load, and no less than so many shifts.
    private const double ShareOfFullLoad = 0.5;
    private const double LeastShifts = 2;

    // A warehouse's stock matters at its safety stock, and no less than this share of a period's demand.
    private const double ShareOfOwnDemand = 0.1;

    // The store's matters at this share of what all the warehouses sell in a period.
    private const double ShareOfAllDemand = 0.2;

    public static bool IsMaterial(FleetEstimate estimate, PlanVersion latest)
    {
        if (estimate.At.Period < 0 || estimate.Running is not { } planned)
        {
            return false;
        }

        var terms = new BoundTerms(estimate, latest, estimate.UsesLearning);
        var running = terms.FromNow();
        var outcome = running.AsPlanned();
        return HasOtherLeases(estimate, latest, terms.Arranged)
            || HasUnplannedService(estimate, planned)
            || IsDownForLonger(running.Scenario, latest)
            || HasOtherAges(running.Scenario, outcome, planned)
            || HasOtherStocks(running.Scenario, outcome, planned);
    }

    /// <summary>Advice has lapsed, or an order that the plan counts on has not come.</summary>
    private static bool HasOtherLeases(FleetEstimate estimate, PlanVersion latest, List<Arrangement> arranged)
    {
        var binding = arranged.Where(move => move.Binds).ToLookup(move => move.Machine);
        var nextMoves = latest
            .AllDecisions()
            .Where(decision => decision.Kind != DecisionKind.Visit && IsStillToDo(decision));
        return nextMoves.Any(move =>
            (move.Arranged is not null || move.DecideBy < estimate.At.Today)
            && !binding[move.Machines[0]].Any(own => own.Is(move))
        );

        bool IsStillToDo(Decision move) =>
            estimate.Snapshot.Machines.GetValueOrDefault(move.Machines[0])?.IsOnSite()
            == (move.Kind == DecisionKind.Return);
    }

    private static bool HasUnplannedService(FleetEstimate estimate, PeriodWork planned)
    {
        var start = estimate.At.Grid.StartOf(estimate.At.Period);
        // A plan that was made on the stroke may have seen a service of that instant. If not, the age tells.
        var since = planned.DecidedAt is null ? start.AddTicks(1) : start;
        return estimate.Snapshot.Fleet.Any(machine =>
            machine.State.IsOnSite()
            && machine.State.WasServicedSince(since)
            && planned.Machines.GetValueOrDefault(machine.Id) is { Pm: false }
        );
    }

    private static bool IsDownForLonger(Scenario scenario, PlanVersion latest)
    {
        var next = latest.IndexOfPeriod(scenario.Calendar.Grid, period: 1);
        var downThen = scenario
            .Machines.Where(machine => machine.DownPeriods > 1)
            .Select(machine => machine.Id)
            .ToHashSet();
        return next >= 0
            && latest.Machines.Any(machine => downThen.Contains(machine.Id) && machine.Periods[next].Hours > 0);
    }

    private static bool HasOtherAges(Scenario scenario, Plan outcome, PeriodWork planned) =>
        scenario
            .TypedMachines()
            .Zip(outcome.Machines, (typed, now) => HasOtherAge(typed, now.Periods[0], planned))
            .Contains(true);

    private static bool HasOtherAge(TypedMachine typed, MachinePeriod outcome, PeriodWork planned)
    {
        var limit = Math.Max(LeastShifts * typed.Type.ShiftHours, ShareOfFullLoad * typed.Type.FullLoadHours);
        return Differs(outcome.AgeHours, planned.Machines.GetValueOrDefault(typed.Id)?.Rest.AgeHours, limit);
    }

    private static bool HasOtherStocks(Scenario scenario, Plan outcome, PeriodWork planned)
    {
        // The running period's own demand is partly gone, so the next one's gives the scale.
        var demand = scenario.Lines().ToLookup(line => line.Product, line => line.Forecast.Mean[1]);
        var ofWarehouses = scenario.Warehouses.Zip(outcome.Warehouses, (warehouse, now) =>
            warehouse.Lines().Any(line => HasOtherStock(line, now.Periods[0], planned))
        );
        return scenario.Stores().Select(store => store.Product).Any(IsOtherInStore) || ofWarehouses.Contains(true);

        bool IsOtherInStore(string? product)
        {
            var expected = planned.Plant.StoreStockOf(product);

            // A lot of one of several products lasts for some periods, and a small slip in it changes nothing.
            var ofLot = product is null ? 0 : ShareOfAllDemand * expected;
            return Differs(
                outcome.Periods[0].StoreStockOf(product),
                expected,
                Math.Max(ofLot, ShareOfAllDemand * demand[product].Sum())
            );
        }
    }

    private static bool HasOtherStock(Warehouse line, WarehousePeriod outcome, PeriodWork planned)
    {
        var expected = planned.Warehouses.GetValueOrDefault(line.Id)?.Rest.Of(line.Product);
        var limit = Math.Max(expected?.SafetyStock ?? 0, ShareOfOwnDemand * line.Forecast.Mean[1]);
        return Differs(outcome.Of(line.Product).Stock, expected?.Stock, limit);
    }

    private static bool Differs(double value, double? expected, double limit) =>
        expected is { } known && Math.Abs(value - known) > Math.Max(1, limit);
}
