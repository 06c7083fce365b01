using System.Runtime.CompilerServices;

namespace JointPm.Planning.Solver.Machines;

/// <summary>One period of a stay on site: all that its values and its best steps follow from.</summary>
/// <param name="Ages">Those of the machine so far.</param>
/// <param name="Next">The next period's values, on those ages.</param>
/// <param name="NextFresh">The same, after a service.</param>
/// <param name="Leave">The value of going back now.</param>
internal readonly record struct Stage(Menu Menu, AgeGrid Ages, AgeRow Next, AgeRow NextFresh, double Leave)
{
    /// <summary>Whether it must stand still unless it is serviced.</summary>
    public bool IsOverdue { get; init; }
}

/// <summary>
/// One step of the dynamic programme: a period's values from the next one's, and the choice behind each.
/// </summary>
internal sealed class RowFiller
{
    private const double Never = double.PositiveInfinity;

    private double[] _scratch = [];
    private MachineKind _kind = null!;
    private bool _ageOnlyHurts;

    /// <inheritdoc cref="MachineModel.ServicedOnlyWhenForced"/>
    public bool OnlyWhenForced { get; set; }

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    public void Begin(Offer offer)
    {
        _kind = offer.Kind;

        // Where output has a negative price, the hours that a failure takes could be worth more than its repair.
        var type = _kind.Type;
        var ofLostHours = offer.UnitPrices.Min() * type.UnitsPerHour * type.Failure.RepairHours;
        _ageOnlyHurts = _kind.Wears && type.Failure.RepairCost + ofLostHours >= 0;
    }

    /// <summary>The values of so many first ages.</summary>
    public void Fill(AgeRow row, int ages, in Stage stage) =>
        Fill(row, ages, stage, Math.Min(stage.Leave, OnlyWhenForced ? Never : Service(stage, leastShifts: 0).Value));

    /// <param name="escape">The <see cref="AgeRow.Escape"/> of another row of the same stay and period.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(AgeRow row, int ages, in Stage stage, double escape)
    {
        row.Escape = escape;
        Work += WorkCount.TableRow(stage.Menu.Shifts.Length);
        if (!stage.Menu.Rule.Allows(Choices.Unserviced))
        {
            row.End(length: 0, escape);
        }
        else if (_kind.IsAgeless)
        {
            row.End(length: 0, Math.Min(escape, KernelOf(stage).Best(age: 0, stage.Menu.MostShifts).Value));
        }
        else
        {
            Sweep(row, ages, stage);
        }

        if (OnlyWhenForced && _kind.IsAgeless)
        {
            row.End(length: 0, Math.Min(row.Beyond, stage.IsOverdue ? Service(stage, leastShifts: 1).Value : Never));
        }
        else if (OnlyWhenForced)
        {
            AddForcedServices(row, ages, stage);
        }
    }

    /// <summary>Going back, running some shifts or a service: whichever gave an age its value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Step BestStep(int age, in Stage stage)
    {
        var run = stage.Menu.Rule.Allows(Choices.Unserviced)
            ? KernelOf(stage).Best(age, stage.Menu.MostShifts)
            : (Value: Never, Shifts: 0);
        var served = Service(stage, leastShifts: OnlyWhenForced ? LeastShiftsToForce(age, stage) : 0);
        Work += WorkCount.Step(stage.Menu.Shifts.Length);
        if (served.Value < Math.Min(run.Value, stage.Leave))
        {
            return Step.Serviced((short)served.Shifts);
        }

        return run.Value < stage.Leave ? Step.Running((short)run.Shifts) : Step.Away;
    }

    /// <summary>A service is forced by running past the last age, or by running at all when it is overdue.</summary>
    private static int LeastShiftsToForce(int age, in Stage stage) => stage.IsOverdue ? 1 : stage.Ages.Count - age;

    /// <summary>The value of a service now, with the best number of shifts after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double Value, int Shifts) Service(in Stage stage, int leastShifts)
    {
        var best = (Value: Never, Shifts: 0);
        var costs = stage.Menu.Serviced;
        var shifts = stage.Menu.Shifts;
        for (var i = 0; i < costs.Length; i++)
        {
            var value = costs[i] + stage.NextFresh[shifts[i]];
            if (value < best.Value && shifts[i] >= leastShifts)
            {
                best = (value, shifts[i]);
            }
        }

        return best;
    }

    private static void AddForcedServices(AgeRow row, int ages, in Stage stage)
    {
        var values = row.Room(ages)[..ages];
        values[row.Length..].Fill(row.Beyond);
        var firstForced = stage.IsOverdue ? 0 : Math.Max(0, stage.Ages.Count - stage.Menu.MostShifts);
        for (var age = firstForced; age < ages; age++)
        {
            values[age] = Math.Min(values[age], Service(stage, LeastShiftsToForce(age, stage)).Value);
        }

        row.End(ages, Never);
    }

    private RunKernel KernelOf(in Stage stage)
    {
        var menu = stage.Menu;
        var shifts = stage.IsOverdue ? menu.Shifts[..1] : menu.Shifts;
        return new RunKernel(_kind.Type, stage.Ages, shifts, menu.Running, menu.UnitPrice, stage.Next);
    }

    /// <summary>
    /// Where age only hurts, values rise with it to a ceiling, and the sweep ends where they reach that.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(AgeRow row, int ages, in Stage stage)
    {
        var kernel = KernelOf(stage);
        var mostShifts = stage.Menu.MostShifts;
        var levelsOff = _ageOnlyHurts && !OnlyWhenForced;
        var ceiling = levelsOff ? Math.Min(row.Escape, kernel.OfRetiring) : Never;
        var wanted = levelsOff ? stage.Next.Length + SolverTuning.Pricing.SpareAges : ages;
        var filled = 0;
        Span<double> values;
        do
        {
            var count = Math.Min(ages, wanted) - filled;
            if (_scratch.Length < RunKernel.ScratchFor(count, mostShifts))
            {
                _scratch = new double[2 * RunKernel.ScratchFor(count, mostShifts)];
            }

            values = row.Room(filled + count);
            var linear = kernel.Sweep(values, filled, count, mostShifts, row.Escape, _scratch);
            Work += WorkCount.Sweep(count, kernel.Choices, linear);
            filled += count;
            wanted += wanted / 2;
        } while (filled < ages && values[filled - 1] < ceiling);

        while (levelsOff && filled > 0 && values[filled - 1] >= ceiling)
        {
            filled--;
        }

        row.End(filled, ceiling);
    }
}
