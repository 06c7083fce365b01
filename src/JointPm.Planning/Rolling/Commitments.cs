using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Rolling;

/// <summary>
/// Carries orders and notices from one plan into the next. Each scenario counts lead times and notice from its own
/// start, so a plant that re-planned every period from the bare terms would never see a machine arrive or leave.
/// </summary>
internal static class Commitments
{
    /// <summary>The scenario, bound by what the last plan advised.</summary>
    public static Scenario Carry(Scenario scenario, Plan? previous) => Bind(scenario, AssumedFrom(previous, scenario));

    /// <summary>
    /// The plan's leases and returns whose deadline has passed, which are taken to have been arranged.
    /// </summary>
    public static List<Commitment> AssumedFrom(Plan? previous, Scenario scenario)
    {
        if (previous?.IndexOfPeriod(scenario.Calendar.Grid, period: 0) is not (>= 0 and var offset))
        {
            return [];
        }

        var planned = previous.Machines.ToDictionary(machine => machine.Id, machine => machine.Periods);
        var commitments =
            from machine in scenario.TypedMachines()
            where machine.Lease is not null
            let ahead = planned.GetValueOrDefault(machine.Id, []).Skip(offset)
            select PastItsDeadline(machine, [.. ahead]);
        return [.. commitments.OfType<Commitment>()];
    }

    /// <summary>States commitments in the scenario's own keys, so that it remains a plan's whole input.</summary>
    public static Scenario Bind(Scenario scenario, IReadOnlyList<Commitment> commitments)
    {
        var ofMachine = commitments.ToLookup(commitment => commitment.Machine);
        var machines = scenario
            .TypedMachines()
            .Select(typed =>
                ofMachine[typed.Id]
                    .Aggregate(typed.Machine, (machine, commitment) => commitment.Shorten(machine, typed.Lease))
            );
        var pinsOf = scenario.Pins.ToLookup(pin => pin.Machine);
        var pins = commitments
            .Where(commitment => !pinsOf[commitment.Machine].Any(commitment.YieldsTo))
            .Select(commitment => commitment.ToPin(scenario.Calendar));
        return scenario with { Machines = [.. machines], Pins = [.. scenario.Pins, .. pins] };
    }

    /// <summary>The machine's next move, if it is too near to be arranged now and its contract allows it.</summary>
    private static Commitment? PastItsDeadline(TypedMachine typed, List<MachinePeriod> planned)
    {
        var arrives = !typed.Machine.IsOnSite;
        var period = planned.FindIndex(step => step.OnSite == arrives);
        var earliest = arrives ? 0 : typed.Lease!.Binding(typed.Machine.CommittedPeriods);
        if (period < earliest || period >= typed.Lease!.PeriodsToArrange(arrives))
        {
            return null;
        }

        return new Commitment(typed.Id, arrives ? CommitmentKind.Order : CommitmentKind.Notice, period);
    }
}
