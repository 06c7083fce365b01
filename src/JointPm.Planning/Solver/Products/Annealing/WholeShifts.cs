using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Markets;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>Makes schedules that obey every rule out of the hours that the slots have come to.</summary>
internal sealed class WholeShifts(Instance instance, LotBook book)
{
    /// <summary>Each machine's schedule with its slots' hours, or as it was if those break a rule.</summary>
    public Schedule[] Of(Schedule[] schedules)
    {
        var roster = RosterOf(schedules);
        return [.. schedules.Select((own, m) => Replaced(m, own, roster, () => Fitted(m, own, roster)))];
    }

    /// <summary>
    /// The same hours with each machine's best services, as the others' stand. A machine that has no work may go back.
    /// </summary>
    public Schedule[] Reserviced(Schedule[] schedules, Prices prices)
    {
        var roster = RosterOf(schedules);
        return [.. schedules.Select((own, m) => Replaced(m, own, roster, () => Reserviced(m, own, prices, roster)))];
    }

    private static Schedule Replaced(int m, Schedule old, CrewRoster roster, Func<Schedule?> find)
    {
        roster.Withdraw(m, old);
        return roster.Enter(m, find() ?? old);
    }

    private Schedule? Reserviced(int m, Schedule old, Prices prices, CrewRoster roster)
    {
        var sameHours = instance
            .Rules.Machines[m]
            .And(k => new StepRule(Choices.Any, old.Steps[k].Shifts, old.Steps[k].Shifts));
        return roster.Best(m, roster.ByVisitsMade(prices), sameHours);
    }

    private CrewRoster RosterOf(Schedule[] schedules)
    {
        var roster = new CrewRoster(instance, instance.Rules);
        foreach (var (m, schedule) in schedules.Index())
        {
            roster.Enter(m, schedule);
        }

        return roster;
    }

    private Schedule? Fitted(int m, Schedule old, CrewRoster roster)
    {
        var machine = instance.Machines[m];
        var steps = new Step[old.Steps.Length];
        var state = machine.Typed;
        foreach (var (k, slot) in book.Slots[m].Index())
        {
            var shifts = (short)Math.Min(slot.MostShifts, Math.Round(slot.Shifts));
            var wanted = old.Steps[k] with { Shifts = shifts };
            if (machine.ServicedOnlyWhenForced && wanted.OnSite)
            {
                var isForced = !CanRun(Passage(wanted with { Service = false }));
                wanted = wanted with { Service = isForced && roster.HasPlaceIn(k) };
            }

            var pinned = slot.Pinned.Sum(lot => lot.Hours);
            while (wanted.Shifts < slot.MostShifts && Passage(wanted).UsefulHours < pinned)
            {
                wanted = wanted with { Shifts = (short)(wanted.Shifts + 1) };
            }

            while (!CanRun(Passage(wanted)))
            {
                wanted = wanted with { Shifts = (short)(wanted.Shifts - 1) };
            }

            steps[k] = wanted;
            state = state with { Machine = Passage(wanted).Closing() };
        }

        return machine.Evaluate(steps) is { } fitted && roster.Fits(m, fitted) ? fitted : null;

        Transition Passage(Step step) =>
            Transition.Of(state, new MachinePeriod(step.OnSite, step.Shifts * machine.Type.ShiftHours, step.Service));

        bool CanRun(Transition passage) =>
            passage.Decided.Hours == 0 || (!passage.IsOverdue && machine.Type.Pm.Allows(passage.EndAge));
    }
}
