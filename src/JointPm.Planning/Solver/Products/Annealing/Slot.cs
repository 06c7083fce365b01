using System.Runtime.CompilerServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Products.Catalogues;

namespace JointPm.Planning.Solver.Products.Annealing;

/// <summary>Some units of one product, on one machine in one period.</summary>
internal sealed class Lot
{
    public Slot Slot { get; set; } = null!;

    public Way Way { get; set; } = null!;

    public double Units { get; set; }

    /// <summary>With what the search charges for departing from the last plan.</summary>
    public double SetupCost { get; set; }

    /// <summary>Whether it was there before the trial.</summary>
    public bool IsKept { get; set; }
}

/// <summary>Shifts that count together: those between two services, or those of an allowance.</summary>
internal sealed class Budget
{
    public double Shifts { get; set; }

    /// <summary>The shifts at which its slots' wear was measured.</summary>
    public double Measured { get; set; }

    /// <summary>How much dearer each further shift makes the next, as wear grows.</summary>
    public double Curvature { get; set; }

    public double Limit { get; set; } = double.PositiveInfinity;

    /// <summary>Of each shift past the limit.</summary>
    public double PriceBeyond { get; set; }

    public double Cost => CostOf(Shifts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Rise(double more) => CostOf(Shifts + more) - CostOf(Shifts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double CostOf(double shifts) =>
        (Curvature / 2 * (shifts - Measured) * (shifts - Measured))
        + (PriceBeyond * double.MaxNative(0, shifts - Limit));
}

/// <summary>
/// One machine in one period, with its lease and service settled. Its cost follows from the useful hours that its lots
/// take. It can be overloaded, at a price.
/// </summary>
internal sealed class Slot(int machine, int period, int type, HourCosts costs)
{
    private readonly double[] _byShifts = costs.MostShifts > 0 ? costs.ByShifts : [0, 0];

    // Dividing would take a good part of each trial.
    private double _halfCompliance;
    private double _shiftsPerHour;

    public int Machine => machine;

    public int Period => period;

    public int Type => type;

    public List<Lot> Lots { get; } = [];

    /// <summary>The lots that pins have settled. Their products have no other lot here.</summary>
    public PinnedLot[] Pinned { get; init; } = [];

    public int LeastShifts { get; set; }

    public int MostShifts { get; set; }

    /// <summary>The hours of a shift that repairs leave.</summary>
    public double HoursPerShift
    {
        get;
        set
        {
            field = value;
            _shiftsPerHour = 1 / value;
        }
    }

    /// <summary>The hours that its service takes.</summary>
    public double HoursLost { get; set; }

    /// <summary>What a shift adds to the repairs of this period and the later ones.</summary>
    public double WearPerShift { get; set; }

    /// <summary>What a shift of its capacity is worth when it is just full.</summary>
    public double Rent { get; set; }

    /// <summary>How fast that rises with each shift of overload, and falls with each that is left free.</summary>
    public double Stiffness
    {
        get;
        set
        {
            field = value;
            _halfCompliance = 1 / (2 * value);
        }
    }

    /// <summary>Of its <see cref="Shifts"/>.</summary>
    public double Cost { get; set; }

    /// <summary>
    /// How much of a shift's cost falls on its first part: 1 spreads it evenly, and more makes it a step.
    /// </summary>
    public double Steepness { get; set; } = 1;

    public Budget Cycle { get; set; } = new();

    public Budget? Allowance { get; set; }

    /// <summary>The useful hours that its lots take.</summary>
    public double Load { get; set; }

    /// <summary>Those that it pays for, which need not be whole.</summary>
    public double Shifts { get; set; }

    public double Capacity => HoursIn(MostShifts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double HoursIn(int shifts) => (shifts * HoursPerShift) - HoursLost;

    /// <summary>The shifts that a load fills, the last in part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Filled(double load) => load > Tolerances.Hours ? (load + HoursLost) * _shiftsPerHour : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ShiftsFor(double load)
    {
        var filled = Filled(load);
        if (filled >= MostShifts)
        {
            return filled;
        }

        var whole = Math.Floor(filled);
        return double.MaxNative(LeastShifts, whole + double.MinNative(1, Steepness * (filled - whole)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CostOf(double shifts)
    {
        var rent = RentAt(shifts);
        var whole = Math.Min((int)shifts, _byShifts.Length - 2);
        var ofHours = _byShifts[whole] + ((_byShifts[whole + 1] - _byShifts[whole]) * (shifts - whole));
        return ofHours + (WearPerShift * shifts) + (rent * rent * _halfCompliance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RentAt(double shifts) => double.MaxNative(0, Rent + (Stiffness * (shifts - MostShifts)));

    /// <summary>The next number of shifts above some at which the cost of one changes, or the most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KinkAbove(double shifts)
    {
        foreach (var kink in costs.Kinks)
        {
            if (kink > shifts)
            {
                return Math.Min(kink, MostShifts);
            }
        }

        return MostShifts;
    }

    /// <summary>The last such number below some, or the least.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int KinkBelow(double shifts)
    {
        var below = LeastShifts;
        foreach (var kink in costs.Kinks)
        {
            below = kink < shifts && kink > below ? kink : below;
        }

        return shifts > MostShifts ? MostShifts : below;
    }

    /// <summary>Brings its shifts and its cost, and those of its budgets, into line with a load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Carry(double load, double shifts, double cost)
    {
        Cycle.Shifts += shifts - Shifts;
        Allowance?.Shifts += shifts - Shifts;
        Load = load;
        Shifts = shifts;
        Cost = cost;
    }

    public bool IsPinnedFor(Way way)
    {
        foreach (var lot in Pinned)
        {
            if (lot.Way.Index == way.Index)
            {
                return true;
            }
        }

        return false;
    }
}
