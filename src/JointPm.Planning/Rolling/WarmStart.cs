using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Search;
using static JointPm.Planning.Solver.SolverTuning.Replanning;

namespace JointPm.Planning.Rolling;

/// <summary>A last plan moved to a new scenario's calendar and mended where it no longer fits.</summary>
/// <param name="Instance">The scenario, with a price on departing from the last plan's first periods.</param>
internal sealed record WarmStart(Instance Instance, Hint Hint)
{
    /// <summary>
    /// Null if the plan does not reach the scenario's first period, or its periods have another length.
    /// </summary>
    /// <param name="isFirm">Whether departing from it has a price. If not, the terms may be far from its own.</param>
    public static WarmStart? From(Plan previous, Instance instance, bool isFirm)
    {
        var calendar = instance.Scenario.Calendar;
        var offset = previous.IndexOfPeriod(calendar.Grid, period: 0);
        if (offset < 0)
        {
            return null;
        }

        var kept = KeptSteps(previous, offset, instance);
        var lots = instance.HasProducts ? KeptLots(previous, offset, instance) : null;
        var promising = instance.Machines.Select(
            (machine, m) => Promising(machine, kept[m], lots?[m] ?? [], instance.Scenario)
        );
        var firm = isFirm ? instance with { Machines = [.. promising] } : instance;
        var prices = instance.HasProducts
            ? FirstDraft.GuessPrices(instance)
            : PricesOf(previous, offset, instance.Horizon);
        var programme = new MachineProgramme(instance.Horizon);
        var schedules = firm.Machines.Select(
            (machine, m) => NearestSchedule(machine, kept[m], firm.Rules.Machines[m], prices, programme)
        );
        var hint = new Hint([.. schedules], Shipments(previous, offset, instance), prices)
        {
            IsNear = isFirm,
            Lots = lots,
        };
        return new WarmStart(firm, hint);
    }

    /// <summary>By machine, the old steps that fall within the new horizon.</summary>
    private static Step[][] KeptSteps(Plan previous, int offset, Instance instance)
    {
        var planned = previous
            .Machines.DistinctBy(machine => machine.Id)
            .ToDictionary(machine => machine.Id, machine => machine.Periods);
        return Array.ConvertAll(instance.Machines, machine =>
            planned
                .GetValueOrDefault(machine.Id, [])
                .Skip(offset)
                .Take(instance.Horizon)
                .Select(machine.ToStep)
                .ToArray()
        );
    }

    private static IReadOnlyDictionary<string, double>?[][] KeptLots(Plan previous, int offset, Instance instance)
    {
        var planned = previous.Machines.ToLookup(machine => machine.Id, machine => machine.Periods);
        return Array.ConvertAll(instance.Machines, machine =>
            planned[machine.Id]
                .FirstOrDefault([])
                .Skip(offset)
                .Take(instance.Horizon)
                .Select(period => period.Make)
                .ToArray()
        );
    }

    private static MachineModel Promising(
        MachineModel machine,
        Step[] steps,
        IReadOnlyDictionary<string, double>?[] lots,
        Scenario scenario
    ) =>
        machine with
        {
            Promised = [.. steps.Take(FirmPeriods + scenario.PeriodsBegun)],
            PromisedLots = [.. lots.Take(FirmPeriods + scenario.PeriodsBegun)],
            ChangeCost = scenario.Planning.ChangeCost ?? (ChangeCostInServices * machine.Type.Pm.Cost),
        };

    /// <summary>Past the old plan's end, its last prices stand.</summary>
    private static Prices PricesOf(Plan previous, int offset, int horizon)
    {
        var periods = Enumerable
            .Range(offset, horizon)
            .Select(k => previous.Periods[Math.Min(k, previous.Periods.Count - 1)])
            .ToList();
        return new Prices(
            Unit: [.. periods.Select(period => period.UnitCost)],
            Service: [.. periods.Select(period => Math.Max(0, period.ServicePrice))],
            Links: []
        );
    }

    /// <summary>The old steps where the rules still allow them, and what the old prices suggest elsewhere.</summary>
    private static Schedule NearestSchedule(
        MachineModel machine,
        Step[] kept,
        StepRule[] rules,
        Prices prices,
        MachineProgramme programme
    )
    {
        var carryOn = kept.LastOrDefault() with { Service = false };
        Step[] carried = [.. kept, .. Enumerable.Repeat(carryOn, rules.Length - kept.Length)];
        if (kept.Length > 0 && machine.Evaluate(carried) is { } unchanged && rules.Allow(unchanged))
        {
            return unchanged;
        }

        var dearestPeriod = 1 + machine.Kind.RunCosts[0].ByShifts[^1] + machine.Type.Pm.Cost;
        var loyal = machine with { Promised = kept, ChangeCost = Loyalty * dearestPeriod };
        programme.Begin(machine.Kind, prices.Unit, prices.Service);
        programme.Solve(loyal, rules);
        return machine.Evaluate(programme.Trace().Steps)!;
    }

    private static double[][] Shipments(Plan previous, int offset, Instance instance)
    {
        var shipments = FirstDraft.JustInTime(instance);
        foreach (var (units, warehouse) in shipments.Zip(instance.Scenario.Warehouses))
        {
            var planned = previous.Warehouses.FirstOrDefault(old => old.Id == warehouse.Id)?.Periods ?? [];
            foreach (var (k, period) in planned.Skip(offset).Take(units.Length).Index())
            {
                units[k] = Math.Max(0, period.Ship);
            }
        }

        return shipments;
    }
}
