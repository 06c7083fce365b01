using JointPm.Models.Inputs;
using JointPm.Planning.Documents;

namespace JointPm.Planning.Scenarios;

/// <summary>Finds terms that are each valid, and cannot all be meant.</summary>
internal static class ContractChecks
{
    public static IEnumerable<InputProblem> CheckAll(Scenario scenario)
    {
        var ofTypes = scenario.MachineTypes.Select(
            (type, index) => OfServiceDays(type, scenario.Calendar, $"machineTypes[{index}]")
        );
        var ofMachines = scenario.TypedMachines().SelectMany((typed, index) => Of(typed, $"machines[{index}]"));
        return ofTypes.OfType<InputProblem>().Concat(ofMachines);
    }

    /// <summary>A service comes at a period's start, so none can follow another sooner than a period later.</summary>
    private static InputProblem? OfServiceDays(MachineType type, PlanCalendar calendar, string place)
    {
        var days = (int)calendar.Grid.DaysPerPeriod;
        return type.Pm.MaxDays < days
            ? new(
                $"{place}.pm.maxDays",
                $"{type.Id} would need a service every {type.Pm.MaxDays} days, but with calendar.period: "
                    + $"{JsonFormat.NameOf(calendar.Period)} it can have one only every {days}; "
                    + "raise maxDays, or use shorter periods"
            )
            : null;
    }

    private static IEnumerable<InputProblem> Of(TypedMachine typed, string place)
    {
        var machine = typed.Machine;
        if (machine is { IsOwned: true, Lease.StatesContract: true })
        {
            yield return new(
                $"{place}.lease",
                $"{machine.Id} has status: owned, so it pays no lease; remove its lease, or make it leased"
            );
        }

        if (machine is { IsOwned: true, Allowance: not null })
        {
            yield return new(
                $"{place}.allowance",
                $"{machine.Id} has status: owned, so nobody limits its hours; remove its allowance, or make it leased"
            );
        }

        if (typed.Lease?.Pool is { } pool && machine.Allowance?.PeriodsLeft > pool.Periods)
        {
            yield return new(
                $"{place}.allowance.periodsLeft",
                $"{machine.Id} has {machine.Allowance.PeriodsLeft} periods left of a pool that lasts {pool.Periods} "
                    + "(lease.pool.periods); lower the first, or raise the second"
            );
        }
    }
}
