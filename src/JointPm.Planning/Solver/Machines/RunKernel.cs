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
/// <param name="shifts">The numbers of shifts to try. The first is 0.</param>
/// <param name="costs">Of each of those; infinite where it is not allowed.</param>
internal readonly ref struct RunKernel(
    MachineType type,
    AgeGrid grid,
    ReadOnlySpan<int> shifts,
    ReadOnlySpan<double> costs,
    double unitPrice,
    AgeRow next
)
{
    private readonly ReadOnlySpan<int> _shifts = shifts;
    private readonly ReadOnlySpan<double> _costs = costs;

    public int Choices => _shifts.Length;

    /// <summary>
    /// What standing still costs a machine that is too old to run, or infinity if that depends on its age.
    /// </summary>
    public double OfRetiring => type.Failure.Law == WearLaw.Usage ? _costs[0] + next.Beyond : double.PositiveInfinity;

    /// <summary>The room that <see cref="Sweep"/> needs to work in.</summary>
    public static int ScratchFor(int ages, int mostShifts) => 2 * (ages + mostShifts + AgeGrid.Padding);

    /// <summary>
    /// The plain form: the best choice at one age. Tracing uses it, and the tests hold <see cref="Sweep"/> against it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Value, int Shifts) Best(int age, int mostShifts)
    {
        var wear = grid.WearOfFirst(age + mostShifts + 1);
        var best = (Value: double.PositiveInfinity, Shifts: 0);
        for (var i = 0; i < _shifts.Length; i++)
        {
            var run = _shifts[i];
            if (age + run >= grid.Count)
            {
                continue;
            }

            var failures = wear.AtEnd[age + run] - wear.AtStart[age];
            var earned = unitPrice * type.Output(run * type.ShiftHours, serviced: false, failures);
            var value = _costs[i] + type.CostOfRepairs(failures) - earned + next[age + run];
            best = value < best.Value ? (value, run) : best;
        }

        return best;
    }

    /// <summary>
    /// Fills the values of so many ages from a first one. The span needs <see cref="AgeGrid.Padding"/> to spare.
    /// </summary>
    /// <returns>Whether the quick, linear form would do.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Sweep(Span<double> values, int first, int count, int mostShifts, double escape, Span<double> scratch)
    {
        var lanes = Vector<double>.Count;
        var overrun = 2 * lanes;
        var width = count + mostShifts + overrun;
        var reached = Math.Min(count + mostShifts, grid.Count - first);
        var wear = grid.WearOfFirst(first + reached);
        next.CopyTo(first, scratch[..reached]);
        scratch[reached..width].Fill(double.PositiveInfinity);

        ref var value = ref MemoryMarshal.GetReference(values.Slice(first, count + overrun));
        ref var later = ref MemoryMarshal.GetReference(scratch[..width]);
        ref var ahead = ref MemoryMarshal.GetReference(scratch.Slice(width, width));
        ref var atEnd = ref MemoryMarshal.GetReference(wear.AtEnd.AsSpan(first, width));
        ref var atStart = ref MemoryMarshal.GetReference(wear.AtStart.AsSpan(first, width));
        ref var runs = ref MemoryMarshal.GetReference(_shifts);
        ref var costs = ref MemoryMarshal.GetReference(_costs[.._shifts.Length]);

        // While output stays above zero a failure has one price, so wear folds into the next values and leaves a
        // min-plus product.
        var repair = type.Failure.RepairCost;
        var repairHours = type.Failure.RepairHours;
        var hourPrice = unitPrice * type.UnitsPerHour;
        var linear = first + reached <= wear.LinearUntil;
        var shiftPrice = hourPrice * type.ShiftHours;
        var failurePrice = linear ? repair + (hourPrice * repairHours) : 0;
        for (nuint n = 0; n + (nuint)lanes <= (nuint)width; n += (nuint)lanes)
        {
            var worn = Vector.LoadUnsafe(ref later, n) + (failurePrice * Vector.LoadUnsafe(ref atEnd, n));
            worn.StoreUnsafe(ref ahead, n);
        }

        scratch[(width + reached)..(2 * width)].Fill(double.PositiveInfinity);
        Span<double> net = stackalloc double[_shifts.Length];
        for (var i = 1; i < net.Length; i++)
        {
            net[i] = _costs[i] - (shiftPrice * _shifts[i]);
        }

        // Two vectors of ages at a time, so that neither waits for its own last minimum.
        var infinity = new Vector<double>(double.PositiveInfinity);
        for (nuint n = 0, m = (nuint)lanes; n < (nuint)count; n += (nuint)overrun, m += (nuint)overrun)
        {
            var low = infinity;
            var high = infinity;
            var lowStart = Vector.LoadUnsafe(ref atStart, n);
            var highStart = Vector.LoadUnsafe(ref atStart, m);
            if (linear)
            {
                for (var i = 1; i < net.Length; i++)
                {
                    var s = (nuint)Unsafe.Add(ref runs, i);
                    var cost = new Vector<double>(net[i]);
                    low = Vector.MinNative(low, Vector.LoadUnsafe(ref ahead, n + s) + cost);
                    high = Vector.MinNative(high, Vector.LoadUnsafe(ref ahead, m + s) + cost);
                }

                low = low - (failurePrice * lowStart);
                high = high - (failurePrice * highStart);
            }
            else
            {
                for (var i = 1; i < net.Length; i++)
                {
                    var s = (nuint)Unsafe.Add(ref runs, i);
                    var cost = Unsafe.Add(ref costs, i);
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

        return linear;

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
