using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rolling;

/// <summary>
/// Takes the first period off a scenario and off its plan. What is left of the plan is a plan of what is left of the
/// scenario, and as near its optimum: any cheaper one could follow the same first period, and would beat the bound.
/// </summary>
internal static class AfterFirstPeriod
{
    /// <summary>The other periods, from the state that the first one's decisions lead to.</summary>
    public static Scenario Of(Scenario scenario, PeriodDecisions decided)
    {
        var passages = scenario
            .TypedMachines()
            .Select(typed => Transition.Of(typed, decided.Machines[typed.Id]))
            .ToList();
        var outcomes = passages.ConvertAll(passage => passage.Outcome);
        var types = scenario.MachineTypes.ToDictionary(type => type.Id);
        var closing = scenario with
        {
            HasBegun = false,
            Calendar = scenario.Calendar with { Horizon = scenario.Calendar.Horizon - 1 },
            Machines = passages.ConvertAll(passage => Closing(passage, types[passage.Machine.Type.Id].Lease)),
        };
        return closing.WithStores(ClosingStore).WithLines(line => Closing(line, decided.UnitsFor(line))).From(1);

        Store ClosingStore(Store store)
        {
            var made = outcomes.Sum(outcome => outcome.OutputOf(store.Product));
            return store with { Stock = Math.Max(0, store.Stock + made - decided.Shipped(store.Product)) };
        }
    }

    /// <param name="rest">The scenario that its first period leads to.</param>
    public static Plan Of(Plan plan, Scenario rest)
    {
        var costed = Costing.Cost(
            rest,
            plan.Machines.Select(machine => machine.Periods.Skip(1).ToList()),
            plan.Warehouses.Select(warehouse => warehouse.Periods.Skip(1).ToList())
        );
        PlanRules.Verify(rest, costed, plan.Policy);

        var unproven = plan.Cost.Total - plan.LowerBound;
        var later = plan with
        {
            Cost = costed.Cost,
            CostInHorizon = costed.CostInHorizon,
            LowerBound = Math.Max(0, costed.Cost.Total - unproven),
            Periods = [.. plan.Periods.Skip(1)],
            Machines = costed.Machines,
            Warehouses = costed.Warehouses,
            Tools = [.. plan.Tools.Select(tool => tool with { Periods = [.. tool.Periods.Skip(1)] })],
            Decisions =
            [
                .. plan
                    .Decisions.Where(decision => decision.Period > 1)
                    .Select(decision => decision with { Period = decision.Period - 1 }),
            ],
        };
        return later.WithTrueStop(rest.Planning.Gap);
    }

    /// <param name="ofType">The lease terms that need no override.</param>
    private static Machine Closing(Transition passage, LeaseTerms? ofType)
    {
        var machine = passage.Closing() with { HoursLeft = null };
        if (passage.Machine.Lease is not { } lease)
        {
            return machine;
        }

        // A plan needs no notice to return a machine that it has installed itself.
        var notice = passage.Installs
            ? Math.Min(lease.Notice, lease.Binding(machine.CommittedPeriods))
            : Math.Max(0, lease.Notice - 1);
        var leadTime = Math.Max(0, lease.LeadTime - 1);
        return machine.WithLease(own =>
            own with
            {
                LeadTime = leadTime == ofType?.LeadTime ? null : leadTime,
                Notice = notice == ofType?.Notice || !machine.IsOnSite ? null : notice,
            }
        );
    }

    private static Warehouse Closing(Warehouse warehouse, double shipped)
    {
        var periodsWithArrivals = Math.Max(warehouse.InTransit.Count - 1, warehouse.LeadTime);
        return warehouse with
        {
            Stock = warehouse.Stock + ArrivingIn(0) - warehouse.Forecast.Mean[0],
            InTransit = [.. Enumerable.Range(1, periodsWithArrivals).Select(ArrivingIn)],
        };

        double ArrivingIn(int k) => warehouse.Arriving(k) + (k == warehouse.LeadTime ? shipped : 0);
    }
}
