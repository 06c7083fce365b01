using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Machines;

/// <summary>
/// The solver's hot loop. For every age it finds the cheapest number of shifts to run without a service, given the
/// value of each age a period later: <c>value[n] = min(escape, min over s of cost[s] + repairs − price·output + next[n
/// + s])</c>.
/// </summary>
/// <param name="costs">By number of shifts; infinite where that number is not allowed.</param>
internal readonly ref struct RunKernel(
    MachineType type,
    AgeGrid grid,
    ReadOnlySpan<double> costs,
    double unitPrice,
    ReadOnlySpan<double> next
)
{
    private readonly ReadOnlySpan<double> _costs = costs;
    private readonly ReadOnlySpan<double> _next = next;

    /// <summary>
    /// The plain form of one choice. Tracing a schedule uses it, and the tests hold <see cref="Sweep"/> against it.
    /// </summary>
    public double Value(int age, int shifts)
    {
        if (age + shifts >= grid.Count)
        {
            return double.PositiveInfinity;
        }

        var failures = grid.Failures(age, shifts);
        var earned = unitPrice * type.Output(shifts * type.ShiftHours, serviced: false, failures);
        return _costs[shifts] + type.CostOfRepairs(failures) - earned + _next[age + shifts];
    }

    /// <summary>
    /// Fills the first <paramref name="count"/> values. Every span needs <see cref="AgeGrid.Padding"/> to spare.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(Span<double> values, int count, double escape, Span<double> scratch)
    {
        var most = _costs.Length - 1;
        var lanes = Vector<double>.Count;
        var overrun = 2 * lanes;
        var reached = Math.Min(count + most, grid.Count);
        ref var value = ref MemoryMarshal.GetReference(values[..(count + overrun)]);
        ref var ahead = ref MemoryMarshal.GetReference(scratch[..(count + most + overrun)]);
        ref var later = ref MemoryMarshal.GetReference(_next[..(reached + overrun)]);
        ref var atEnd = ref MemoryMarshal.GetArrayDataReference(grid.AtEnd);
        ref var atStart = ref MemoryMarshal.GetArrayDataReference(grid.AtStart);

        // While output stays above zero a failure has one price, so wear folds into the next values and leaves a
        // min-plus product.
        var repair = type.Failure.RepairCost;
        var repairHours = type.Failure.RepairHours;
        var hourPrice = unitPrice * type.UnitsPerHour;
        var linear = !grid.RepairsCanTakeAllHours;
        var shiftPrice = hourPrice * type.ShiftHours;
        var failurePrice = linear ? repair + (hourPrice * repairHours) : 0;
        for (nuint n = 0; n < (nuint)reached; n += (nuint)lanes)
        {
            (Vector.LoadUnsafe(ref later, n) + (failurePrice * Vector.LoadUnsafe(ref atEnd, n))).StoreUnsafe(
                ref ahead,
                n
            );
        }

        scratch[reached..(count + most + overrun)].Fill(double.PositiveInfinity);
        ref var costs = ref MemoryMarshal.GetReference(_costs);
        var infinity = new Vector<double>(double.PositiveInfinity);

        // Two vectors of ages at a time, so that neither waits for its own last minimum.
        for (nuint n = 0, m = (nuint)lanes; n < (nuint)count; n += (nuint)overrun, m += (nuint)overrun)
        {
            var low = infinity;
            var high = infinity;
            var lowStart = Vector.LoadUnsafe(ref atStart, n);
            var highStart = Vector.LoadUnsafe(ref atStart, m);
            if (linear)
            {
                var earned = shiftPrice;
                for (nuint s = 1; s <= (nuint)most; s++, earned += shiftPrice)
                {
                    var net = new Vector<double>(Unsafe.Add(ref costs, s) - earned);
                    low = Vector.MinNative(low, Vector.LoadUnsafe(ref ahead, n + s) + net);
                    high = Vector.MinNative(high, Vector.LoadUnsafe(ref ahead, m + s) + net);
                }

                low = low - (failurePrice * lowStart);
                high = high - (failurePrice * highStart);
            }
            else
            {
                for (nuint s = 1; s <= (nuint)most; s++)
                {
                    var cost = Unsafe.Add(ref costs, s);
                    var hours = s * type.ShiftHours;
                    var lowRun = Run(cost, hours, Vector.LoadUnsafe(ref atEnd, n + s) - lowStart);
                    var highRun = Run(cost, hours, Vector.LoadUnsafe(ref atEnd, m + s) - highStart);
                    low = Vector.MinNative(low, lowRun + Vector.LoadUnsafe(ref ahead, n + s));
                    high = Vector.MinNative(high, highRun + Vector.LoadUnsafe(ref ahead, m + s));
                }
            }

            // Standing idle is a case apart: under the additive law it has failures, and no output for them to take.
            var lowIdle = Run(costs, hours: 0, Vector.LoadUnsafe(ref atEnd, n) - lowStart);
            var highIdle = Run(costs, hours: 0, Vector.LoadUnsafe(ref atEnd, m) - highStart);
            low = Vector.MinNative(low, lowIdle + Vector.LoadUnsafe(ref later, n));
            high = Vector.MinNative(high, highIdle + Vector.LoadUnsafe(ref later, m));
            Vector.MinNative(low, new Vector<double>(escape)).StoreUnsafe(ref value, n);
            Vector.MinNative(high, new Vector<double>(escape)).StoreUnsafe(ref value, m);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        Vector<double> Run(double cost, double hours, Vector<double> failures)
        {
            var usefulHours = Vector.MaxNative(
                Vector<double>.Zero,
                new Vector<double>(hours) - (repairHours * failures)
            );
            return new Vector<double>(cost) + (repair * failures) - (hourPrice * usefulHours);
        }
    }
}
