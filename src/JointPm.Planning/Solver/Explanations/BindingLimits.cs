using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Solver.Explanations;

/// <summary>Finds the scenario's limits that a plan reaches.</summary>
internal sealed class BindingLimits(Instance instance, Plan plan)
{
    // Less than this rounds to no unit at all on a page.
    private const double HalfUnit = 0.5;

    private readonly List<Store> _reserves = [.. instance.Scenario.Stores().Where(store => store.Reserve.Units > 0)];

    /// <summary>By their keys.</summary>
    public IEnumerable<string> In(int k)
    {
        var period = plan.Periods[k];
        var usable = instance
            .Machines.Zip(plan.Machines, (machine, planned) => new Working(machine, planned.Periods[k]))
            .Where(working => working.Decided.OnSite && k >= working.Model.Machine.DownPeriods)
            .ToList();

        if (period.Services > 0 && period.Services == instance.Crew.MostServices(k))
        {
            yield return PlanRules.MaxVisits;
        }

        if (usable.Count > 0 && usable.TrueForAll(working => working.RunsEveryShift(k)))
        {
            yield return PlanRules.Capacity;
        }

        if (usable.Exists(working => working.HasNoShiftLeft))
        {
            yield return PlanRules.MaxHours;
        }

        if (_reserves.Exists(store => period.StoreStockOf(store.Product) <= store.Reserve.Units + HalfUnit))
        {
            yield return "store.reserve";
        }

        if (plan.Warehouses.Any(warehouse => warehouse.Periods[k].Shortfall > HalfUnit))
        {
            yield return "serviceLevel";
        }
    }

    private readonly record struct Working(MachineModel Model, MachinePeriod Decided)
    {
        public bool HasNoShiftLeft => !Model.Type.Pm.Allows(Decided.AgeHours + Model.Type.ShiftHours);

        public bool RunsEveryShift(int period) => Model.ToStep(Decided).Shifts == Model.MostShiftsIn(period);
    }
}
