using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Search;

namespace JointPm.Planning.Solver.Explanations;

/// <summary>Says which rule a scenario's pins cannot meet, and where. Without pins, idling is always a plan.</summary>
internal static class PinConflicts
{
    public static IEnumerable<InputProblem> Find(Instance instance)
    {
        var pins = instance.Scenario.Pins.Where(pin => pin.Machine is not null).ToLookup(pin => pin.Machine!);
        if (pins.Count == 0)
        {
            return [];
        }

        var ofMachines = instance.Machines.Select(
            (machine, m) => pins.Contains(machine.Id) ? OfMachine(instance, m, pins[machine.Id]) : null
        );
        var ofPeriods = instance.Periods.Select(k => OfPeriod(instance, k));
        var ofLots = instance.Machines.Select(machine => OfLots(instance, machine, pins[machine.Id]));
        return ofLots.Zip(ofMachines, (ofLot, other) => ofLot ?? other).Concat(ofPeriods).OfType<InputProblem>();
    }

    /// <summary>
    /// For when each machine's pins can be met alone, but the search found no way to service them all in time.
    /// </summary>
    public static InputProblem OfCrew(Instance instance, Policy policy)
    {
        if (instance.HasProducts)
        {
            return Conflict(
                $"no {JsonFormat.NameOf(policy)} plan was found that has the hours for what is pinned, "
                    + $"within {PlanRules.MaxHours} and {PlanRules.MaxVisits}; "
                    + "pin fewer units or hours, or allow more visits"
            );
        }

        var schedules = FirstDraft.Schedules(instance, FirstDraft.JustInTime(instance));
        var crowded = instance.Periods.FirstOrDefault(
            k => instance.VisitsFor(schedules, k) > instance.Rules.MostVisits[k],
            -1
        );
        if (crowded < 0)
        {
            return Conflict(
                $"no {JsonFormat.NameOf(policy)} plan was found that keeps the pinned hours "
                    + $"within {PlanRules.MaxHours}; use the joint policy, or pin fewer hours"
            );
        }

        return Conflict(
            $"to keep the pinned hours within {PlanRules.MaxHours}, "
                + $"more machines need a service by {Where(instance, crowded)} than {PlanRules.MaxVisits} allows; "
                + "pin fewer hours, or allow more visits"
        );
    }

    private static InputProblem Conflict(string cause) => new(PlanRules.Pinned, cause);

    private static string Where(Instance instance, int k) =>
        $"period {k + 1 - instance.Scenario.PeriodsBegun} ({instance.Calendar.DateOf(k):O})";

    private static InputProblem? OfPeriod(Instance instance, int k)
    {
        var booked = instance.Rules.BookedServices(k);
        var places = instance.Crew.PlacesIn(instance.Rules.MostVisits[k]);
        if (booked <= places)
        {
            return null;
        }

        return Conflict(
            $"{booked} services are pinned in {Where(instance, k)}, "
                + $"but {PlanRules.MaxVisits} leaves room for {places}; move some, or allow more visits"
        );
    }

    /// <summary>Of a period whose pinned lots would not fit even a machine that is as good as new.</summary>
    private static InputProblem? OfLots(Instance instance, MachineModel machine, IEnumerable<Pin> pins)
    {
        var type = machine.Type;
        var lots = pins.Where(pin => pin.Product is not null)
            .Reverse()
            .SelectMany(pin => pin.Periods(instance.Calendar), (pin, k) => (Period: k, Pin: pin))
            .DistinctBy(lot => (lot.Period, lot.Pin.Product))
            .ToLookup(lot => lot.Period, lot => type.WayToMake(lot.Pin.Product!)!.HoursFor(lot.Pin.Units!.Value));
        foreach (var ofPeriod in lots)
        {
            var hours = machine.MostShiftsIn(ofPeriod.Key) * type.ShiftHours;
            var useful = type.UsefulHours(
                hours,
                serviced: false,
                machine.Kind.Wears ? type.ExpectedFailures(0, hours) : 0
            );
            if (ofPeriod.Sum() > useful + Tolerances.Hours)
            {
                return Conflict(
                    $"{machine.Id} needs {ofPeriod.Sum():0.#} hours for the units that are pinned in "
                        + $"{Where(instance, ofPeriod.Key)}, and has at most {useful:0.#} useful ones; pin fewer units"
                );
            }
        }

        return null;
    }

    private static InputProblem? OfMachine(Instance instance, int m, IEnumerable<Pin> pins)
    {
        var machine = instance.Machines[m];
        var programme = new MachineProgramme(instance.Horizon);
        programme.Begin(machine.Kind, new double[instance.Horizon], new double[instance.Horizon]);
        if (CanMeetFirst(instance.Horizon))
        {
            return null;
        }

        // Meet every earlier period, then force the first impossible one's pins, and see which rule that breaks.
        var period = instance.Periods.First(k => !CanMeetFirst(k + 1));
        CanMeetFirst(period);
        var earlier = programme.Trace().Steps[..period];
        var pinned = pins.Where(pin => pin.Periods(instance.Calendar).Contains(period))
            .Aggregate(StepRule.Free, (rule, pin) => rule.And(StepRule.Of(pin, machine.Type)));
        var broken = PlainestStep(pinned) is { } forced
            ? machine.BrokenRule([.. earlier, forced], instance.Calendar)
            : null;
        return Conflict(
            $"{machine.Id} cannot keep its pins in {Where(instance, period)}: "
                + $"{broken ?? "another pin"} forbids it; move or remove the pin"
        );

        bool CanMeetFirst(int periods)
        {
            var rules = instance
                .Rules.Machines[m]
                .Select((rule, k) => k < periods ? rule : Restrictions.TermsOf(machine, k));
            return double.IsFinite(programme.Solve(machine, [.. rules]));
        }
    }

    /// <summary>Null if the pins contradict each other.</summary>
    private static Step? PlainestStep(StepRule pinned)
    {
        Step[] steps = [Step.Running(pinned.LeastShifts), Step.Serviced(pinned.LeastShifts), Step.Away];
        return steps.Where(pinned.Allows).Cast<Step?>().FirstOrDefault();
    }
}
