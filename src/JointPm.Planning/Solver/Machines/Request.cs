namespace JointPm.Planning.Solver.Machines;

/// <summary>What the rest of the plant pays and charges the machines of one kind.</summary>
/// <param name="UnitPrices">By period.</param>
/// <param name="ServicePrices">By period. Infinite where there is no place in a visit.</param>
/// <param name="IsRough">
/// Whether it will do to try <see cref="HourCosts.RoughShifts"/>. The value is then no bound.
/// </param>
internal sealed record Offer(MachineKind Kind, double[] UnitPrices, double[] ServicePrices, bool IsRough)
{
    /// <summary>By period, in a fleet of several products. Null in any other.</summary>
    public Premium[][]? Premiums { get; init; }
}

/// <summary>
/// A price for each hour that one machine runs past some number. A long run spreads its set-up over more units, so the
/// products pay more for its last hours than for its first.
/// </summary>
internal readonly record struct Premium(double PastHours, double Price)
{
    /// <param name="hours">Of a period, less its service.</param>
    public static double Earned(Premium[] premiums, double hours)
    {
        var earned = 0.0;
        foreach (var premium in premiums)
        {
            earned += premium.Price * Math.Max(0, hours - premium.PastHours);
        }

        return earned;
    }
}

/// <summary>Draws a machine toward some hours, as the rest of the fleet would have to make up for any others.</summary>
/// <param name="Shifts">By period.</param>
/// <param name="Stiffness">By period, the cost of the square of a difference in shifts.</param>
internal sealed record Pull(double[] Shifts, double[] Stiffness)
{
    public double CostOf(int period, int shifts) =>
        Stiffness[period] * (shifts - Shifts[period]) * (shifts - Shifts[period]);
}

/// <summary>One machine, with all that sets it apart from the others of its kind.</summary>
internal sealed record Request(MachineModel Machine, StepRule[] Rules)
{
    /// <summary>What a service costs this machine alone, by period.</summary>
    public double[]? Surcharges { get; init; }

    public Pull? Pull { get; init; }

    /// <summary>What each hour costs that counts against its allowance.</summary>
    public double PooledHourPrice { get; init; }

    /// <summary>After so many periods, its rules and prices are those of any other of its kind.</summary>
    public int PeriodsOfItsOwn()
    {
        if (Machine.ServicedOnlyWhenForced || Pull is not null)
        {
            return Rules.Length;
        }

        var least = Math.Max(Machine.Promised.Length, Machine.PeriodsOfOwnCosts);
        for (var k = Rules.Length - 1; k >= least; k--)
        {
            if (Rules[k] != StepRule.Free || Surcharges?[k] > 0)
            {
                return k + 1;
            }
        }

        return least;
    }
}
