using System.Runtime.CompilerServices;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Catalogues;
using static JointPm.Planning.Solver.ProductTuning.Cooling;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>How hard the annealing presses toward a plan that can be run.</summary>
/// <param name="Steepness">See <see cref="Slot.Steepness"/>.</param>
/// <param name="Overload">The price of an hour that a machine does not have, in the worth of one that it has.</param>
internal readonly record struct Strictness(double Steepness, double Overload);

/// <summary>
/// Sets each slot's limits and prices from its machine's leases and services. Wear ties a machine's periods together,
/// so it is measured at the hours that they have now, and measured again as those change.
/// </summary>
/// <param name="worthOfHour">By type and period.</param>
internal sealed class SlotTerms(Catalogue catalogue, LotBook book, double[][] worthOfHour)
{
    /// <summary>Takes a machine's leases and services from a schedule, and its hours as the first guess.</summary>
    public void Open(int m, Schedule schedule)
    {
        var machine = catalogue.Instance.Machines[m];
        var rules = catalogue.Instance.Rules.Machines[m];
        var allowance = AllowanceOf(machine);
        var cycle = CycleFrom(machine.Machine.AgeHours, machine.Type);
        var due = machine.ServiceDue;
        foreach (var (k, slot) in book.Slots[m].Index())
        {
            var step = schedule.Steps[k];
            if (Renews(machine, schedule, k))
            {
                cycle = CycleFrom(age: 0, machine.Type);
                due = int.MaxValue;
            }

            var most = Math.Min(rules[k].MostShifts, Math.Min(cycle.Limit, machine.MostShiftsIn(k)));
            slot.MostShifts = step.OnSite && k < due ? (int)most : 0;
            slot.LeastShifts = Math.Min(rules[k].LeastShifts, slot.MostShifts);
            slot.HoursLost = step.Services * machine.Type.Pm.Hours;
            slot.Shifts = step.Shifts;
            slot.Cycle = cycle;
            slot.Allowance = k < machine.PooledPeriods ? allowance : null;
            slot.Cycle.Shifts += step.Shifts;
            slot.Allowance?.Shifts += step.Shifts;
        }
    }

    /// <summary>Where an hour is worth more than the dearest one costs, a full slot earns the difference.</summary>
    public void GuessRents()
    {
        foreach (var slot in book.Slots.SelectMany(slots => slots))
        {
            var type = catalogue.Types[slot.Type];
            var dearest = HourCostsToRent * Math.Max(type.OvertimeHourCost, catalogue.Instance.UsualUnitCost);
            slot.Rent = Math.Max(0, worthOfHour[slot.Type][slot.Period] - dearest) * type.ShiftHours;
            slot.Stiffness = double.PositiveInfinity;
        }
    }

    /// <summary>Holds a machine to exactly the hours of a schedule.</summary>
    public void Close(int m, Schedule schedule)
    {
        foreach (var (k, slot) in book.Slots[m].Index())
        {
            slot.MostShifts = schedule.Output[k] > 0 ? schedule.Steps[k].Shifts : 0;
            slot.LeastShifts = slot.MostShifts;
            slot.HoursLost = 0;
            slot.HoursPerShift = slot.MostShifts > 0 ? schedule.Output[k] / slot.MostShifts : 1;
            slot.WearPerShift = 0;
            slot.Cycle = new Budget();
            slot.Allowance = null;
        }
    }

    /// <summary>Measures a machine's wear and its useful hours. Its slots must then be pressed.</summary>
    public void Measure(int m, Schedule schedule)
    {
        var machine = catalogue.Instance.Machines[m];
        var slots = book.Slots[m];
        var ages = new double[slots.Length];
        var age = machine.Machine.AgeHours;
        foreach (var (k, slot) in slots.Index())
        {
            ages[k] = Renews(machine, schedule, k) ? 0 : age;
            age = ages[k] + HoursOf(slot, machine.Type);
            MeasureHours(slot, machine.Type, ages[k]);
            slot.Cycle.Measured = slot.Cycle.Shifts;
        }

        MeasureWear(machine.Type, slots, ages, schedule);
    }

    /// <summary>
    /// Sets what an overload and a part of a shift cost. While overloads are cheap, a slot's rent follows its load, as
    /// the multiplier of an augmented Lagrangian does. That lets whole lots pass through a full machine.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Press(IEnumerable<Slot> slots, Strictness strictness)
    {
        foreach (var slot in slots)
        {
            var type = catalogue.Types[slot.Type];
            var ofShift = worthOfHour[slot.Type][slot.Period] * type.ShiftHours;
            var stiffness = strictness.Overload * ofShift / type.MostShifts;
            if (slot.Stiffness <= stiffness && strictness.Overload < OverloadThatFixesRent)
            {
                slot.Rent += StepOfRent * (slot.RentAt(slot.Shifts) - slot.Rent);
            }

            slot.Stiffness = stiffness;
            slot.Steepness = strictness.Steepness;
            slot.Cycle.PriceBeyond = ofShift * Math.Clamp(strictness.Overload, LeastPriceOfLimit, MostPriceOfLimit);
            var shifts = slot.ShiftsFor(slot.Load);
            slot.Carry(slot.Load, shifts, slot.CostOf(shifts));
        }
    }

    private static bool Renews(MachineModel machine, Schedule schedule, int k) =>
        schedule.Steps[k].Service || !machine.WasOnSiteBefore(schedule.Steps, k);

    private static double HoursOf(Slot slot, MachineType type) =>
        Math.Min(slot.Shifts, slot.MostShifts) * type.ShiftHours;

    private static Budget CycleFrom(double age, MachineType type) =>
        new()
        {
            Limit = type.Pm.MaxHours is { } most ? type.ShiftsWithin(Math.Max(0, most - age)) : double.PositiveInfinity,
        };

    private static Budget? AllowanceOf(MachineModel machine) =>
        machine.PooledPeriods > 0
            ? new Budget
            {
                Limit = machine.Machine.Allowance!.HoursLeft / machine.Type.ShiftHours,
                PriceBeyond = machine.Kind.Lease!.ExcessHourCost * machine.Type.ShiftHours,
            }
            : null;

    private static void MeasureHours(Slot slot, MachineType type, double age)
    {
        // An idle slot is measured at the length that it would most likely be opened to.
        var shifts = slot.Shifts > 0 ? Math.Round(slot.Shifts) : slot.KinkAbove(0);
        var hours = Math.Max(1, Math.Min(shifts, slot.MostShifts)) * type.ShiftHours;
        var useful = type.UsefulHours(hours, serviced: false, type.ExpectedFailures(age, hours));
        slot.HoursPerShift = type.ShiftHours * Math.Max(LeastUsefulShare, useful / hours);
    }

    /// <summary>
    /// One more shift adds failures to its own period, and ages the machine for the later ones until it is renewed.
    /// Those also lose hours, which its own period counts in its <see cref="Slot.HoursPerShift"/>.
    /// </summary>
    private void MeasureWear(MachineType type, Slot[] slots, double[] ages, Schedule schedule)
    {
        var shift = type.ShiftHours;
        var ofLater = 0.0;
        for (var k = slots.Length - 1; k >= 0; k--)
        {
            var slot = slots[k];
            var isLast = k == slots.Length - 1 || slots[k + 1].Cycle != slot.Cycle;
            var ofLostHours = worthOfHour[slot.Type][k] * type.Failure.RepairHours;
            var end = Math.Max(shift / 2, ages[k] + HoursOf(slot, type));
            var atEnd = type.WearAtEnd(end + (shift / 2)) - type.WearAtEnd(end - (shift / 2));
            var start = Math.Max(shift / 2, ages[k]);
            var atStart = type.WearAtStart(start + (shift / 2)) - type.WearAtStart(start - (shift / 2));
            if (isLast)
            {
                var next = type.WearAtEnd(end + (3 * shift / 2)) - type.WearAtEnd(end + (shift / 2));
                slot.Cycle.Curvature = Math.Max(0, (type.Failure.RepairCost + ofLostHours) * (next - atEnd));
                ofLater = 0;
            }

            slot.WearPerShift = type.CostOfRepairs(atEnd) + ofLater;
            ofLater += schedule.Steps[k].OnSite ? (type.Failure.RepairCost + ofLostHours) * (atEnd - atStart) : 0;
        }
    }
}
