using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Polishing;

namespace JointPm.Planning.Solver.Polishing;

/// <summary>A machine's offer to run some shifts more, or fewer, in one period.</summary>
/// <param name="Cost">To the machine, with what the change of age does until its next service.</param>
/// <param name="Units">The change in output. What a higher age takes from later periods is counted at once.</param>
internal readonly record struct ShiftOffer(int Machine, int Shifts, double Cost, double Units) : IComparable<ShiftOffer>
{
    /// <summary>The best offer is the lowest, whether it makes units or gives them up.</summary>
    public double Rank { get; } = Cost / Math.Max(Tolerances.LeastDivisor, Shifts > 0 ? Units : -Units);

    public int CompareTo(ShiftOffer other) => Rank == other.Rank ? Machine - other.Machine : Rank.CompareTo(other.Rank);
}

/// <summary>Finds the best few offers of each period, to run more or to run less.</summary>
internal sealed class ShiftOffers(Instance instance)
{
    private readonly int _horizon = instance.Horizon;

    // By period, for the machine in hand: the ages that it is on, and its age in shifts when it starts to run.
    private readonly AgeGrid[] _grids = new AgeGrid[instance.Horizon];
    private readonly int[] _ages = new int[instance.Horizon];

    // By period, the rank that an offer must beat.
    private readonly double[] _bars = new double[instance.Horizon];

    /// <summary>By period, the best first.</summary>
    public List<ShiftOffer>[] ByPeriod { get; } = [.. instance.Periods.Select(_ => new List<ShiftOffer>())];

    /// <inheritdoc cref="WorkCount"/>
    public long Work { get; private set; }

    /// <param name="shifts">How many more each offer is to run. Negative for fewer.</param>
    /// <param name="most">The offers to keep for each period.</param>
    /// <param name="turn">
    /// Where only some periods of a cycle have room for more, another turn offers other ones.
    /// </param>
    /// <remarks>In a large fleet each turn asks only some machines.</remarks>
    public void Collect(Schedule[] schedules, int shifts, int most, int turn)
    {
        Array.ForEach(ByPeriod, offers => offers.Clear());
        Array.Fill(_bars, double.PositiveInfinity);
        var every = 1 + (schedules.Length / Math.Max(LeastMachinesAsked, MachinesPerOffer * most));
        for (var m = turn % every; m < schedules.Length; m += every)
        {
            var machine = instance.Machines[m];
            var steps = schedules[m].Steps;
            FollowAges(machine, steps);
            Work += WorkCount.ShiftOffers(_horizon);
            for (var end = _horizon; end > 0; )
            {
                var first = end - 1;
                while (first > 0 && steps[first - 1].OnSite && steps[first] is { OnSite: true, Service: false })
                {
                    first--;
                }

                if (steps[first].OnSite)
                {
                    CollectInCycle(m, schedules[m], first..end, shifts, most, turn);
                }

                end = first;
            }
        }

        for (var k = 0; k < _horizon; k++)
        {
            KeepBest(k, most);
        }
    }

    /// <summary>
    /// Offers gather until there are twice too many. Then the worse half goes, and sets the bar for the rest.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int k, ShiftOffer offer, int most)
    {
        if (offer.Rank >= _bars[k])
        {
            return;
        }

        ByPeriod[k].Add(offer);
        if (ByPeriod[k].Count >= 2 * most)
        {
            KeepBest(k, most);
        }
    }

    private void KeepBest(int k, int most)
    {
        var offers = ByPeriod[k];
        CollectionsMarshal.AsSpan(offers).Sort();
        if (offers.Count >= most)
        {
            offers.RemoveRange(most, offers.Count - most);
            _bars[k] = offers[^1].Rank;
        }
    }

    private void FollowAges(MachineModel machine, Step[] steps)
    {
        var grid = machine.Own;
        var age = 0;
        for (var k = 0; k < _horizon; k++)
        {
            if (steps[k].Service || !steps[k].OnSite)
            {
                grid = machine.Kind.Fresh;
                age = 0;
            }

            _grids[k] = grid;
            _ages[k] = age;
            age += steps[k].Shifts;
        }
    }

    /// <summary>
    /// A cycle runs from one service or installation to the next. It is walked back, summing what is to come.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollectInCycle(int m, Schedule schedule, Range cycle, int shifts, int most, int turn)
    {
        var (first, length) = cycle.GetOffsetAndLength(_horizon);
        var last = first + length - 1;
        var machine = instance.Machines[m];
        var (type, steps, grid) = (machine.Type, schedule.Steps, _grids[first]);
        var endAge = _ages[last] + steps[last].Shifts;
        var room = shifts < 0 ? length : (grid.Count - 1 - endAge) / shifts;
        if (room <= 0)
        {
            return;
        }

        var wear = grid.WearOfFirst(endAge + Math.Max(0, shifts) + 1);
        var isFirstCycle = first == 0 && machine.StartsOnSite && !steps[0].Service;
        var ofPooled = first < machine.PooledPeriods ? ChangeOfPooled(machine, steps, shifts) : 0;
        var laterFailures = 0.0;
        var laterUnits = 0.0;
        for (var k = last; k >= first && _ages[k] + steps[k].Shifts + shifts >= 0; k--)
        {
            var (step, age) = (steps[k], _ages[k]);
            var changed = step with { Shifts = (short)(step.Shifts + shifts) };
            var failures = wear.AtEnd[age + step.Shifts] - wear.AtStart[age];
            var mostShifts = isFirstCycle && k >= machine.ServiceDue ? 0 : machine.MostShiftsIn(k);
            var hasTurn = room >= length || (k + m + (turn * room)) % length < room;
            if (hasTurn && changed.Shifts <= mostShifts && instance.Rules.Machines[m][k].Allows(changed))
            {
                var moreFailures = wear.AtEnd[age + changed.Shifts] - wear.AtEnd[age + step.Shifts];
                var units = type.Output(changed.Shifts * type.ShiftHours, step.Service, failures + moreFailures);
                var costs = machine.RunCosts[k].ByShifts;
                var cost =
                    costs[changed.Shifts]
                    - costs[step.Shifts]
                    + type.CostOfRepairs(moreFailures + laterFailures)
                    + (machine.CostOfChange(k, changed) - machine.CostOfChange(k, step))
                    + (k < machine.PooledPeriods ? ofPooled : 0);
                Keep(k, new ShiftOffer(m, shifts, cost, units - schedule.Output[k] + Math.Min(0, laterUnits)), most);
            }

            if (age + shifts < 0)
            {
                return;
            }

            var ifOlder = wear.AtEnd[age + shifts + step.Shifts] - wear.AtStart[age + shifts];
            laterFailures += ifOlder - failures;
            laterUnits += type.Output(step.Shifts * type.ShiftHours, step.Service, ifOlder) - schedule.Output[k];
        }
    }

    private static double ChangeOfPooled(MachineModel machine, Step[] steps, int shifts)
    {
        var hours = machine.PooledHours(steps);
        return machine.CostOfPooled(hours + (shifts * machine.Type.ShiftHours)) - machine.CostOfPooled(hours);
    }
}
