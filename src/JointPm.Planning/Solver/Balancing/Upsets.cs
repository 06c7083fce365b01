using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Revising;

namespace JointPm.Planning.Solver.Balancing;

/// <summary>Random ways to unsettle a plan around one period, each as the sweep in which machines answer it.</summary>
/// <param name="visits">By period, the plan's.</param>
/// <param name="prices">The relaxation's.</param>
internal sealed class Upsets(Workbench bench, Schedule[] schedules, int[] visits, Prices prices)
{
    private readonly Instance _instance = bench.Instance;
    private readonly Random _random = bench.Random;

    // In periods: how long a machine usually goes between services, and the plant between visits.
    private readonly int _cycle = CycleOf(schedules);
    private readonly int _spacing = 1 + (visits.Length / (1 + visits.Count(count => count > 0)));

    private enum Change
    {
        None,
        Drop,
        Add,
        Move,
        SlideAll,
        Respace,
    }

    private IEnumerable<int> Machines => Enumerable.Range(0, schedules.Length);

    public Sweep Around(int period)
    {
        var leasable = Machines.Where(m => _instance.Machines[m].Kind.Lease is not null).ToList();
        return leasable.Count > 0 && _random.NextDouble() < ShareOfLeaseTrials
            ? OfLeases(period, leasable)
            : OfVisits(period);
    }

    private static int CycleOf(Schedule[] schedules)
    {
        var periodsOnSite = schedules.Sum(schedule => schedule.Steps.Count(step => step.OnSite));
        var services = schedules.Sum(schedule => schedule.Steps.Sum(step => step.Services));
        return 1 + (periodsOnSite / (services + 1));
    }

    private double OneOf(ReadOnlySpan<double> choices) => choices[_random.Next(choices.Length)];

    /// <summary>
    /// Frees a few leases over the whole horizon. Half the time, the first must come or go in the period.
    /// </summary>
    private Sweep OfLeases(int period, List<int> leasable)
    {
        var freed = bench.InTurn(leasable).Take(1 + _random.Next(MostLeasesFreed)).ToArray();
        var rules = _instance.Rules;
        if (_random.Next(2) == 0)
        {
            var opposite = schedules[freed[0]].Steps[period].OnSite ? StepRule.Away : StepRule.OnSite;
            rules = rules.With(freed[0], period, opposite);
        }

        return new Sweep(freed, m => rules.Machines[m], OneOf(LeaseResponses), visits);
    }

    /// <summary>
    /// Frees the leases and services of a window, whose visits are changed and whose places are given up.
    /// </summary>
    private Sweep OfVisits(int period)
    {
        var reach = 1 + _random.Next(_cycle / 2, (int)(WindowInCycles * _cycle) + 1);
        var window = new Window(Math.Max(0, period - reach), Math.Min(visits.Length, period + reach + 1));
        var crowding = _random.NextDouble();
        var involved = Machines.Where(m =>
            schedules[m].Steps[window.First..window.End].Any(step => step.OnSite)
            || _random.NextDouble() < ShareOfAbsentAsked
        );
        int[] freed = [.. bench.InTurn(involved).Take(MostMachines)];
        return new Sweep(freed, m => FreeOnlyIn(window, m), OneOf(VisitResponses), Changed(window, period))
        {
            Crowding = (_, k) => window.Holds(k) ? crowding * prices.Service[k] : 0,
        };
    }

    private StepRule[] FreeOnlyIn(Window window, int m) =>
        _instance
            .Rules.Machines[m]
            .And(k => window.Holds(k) ? StepRule.Free : StepRule.PatternOf(schedules[m].Steps[k]));

    private int[] Changed(Window window, int period)
    {
        var paid = visits.ToArray();
        var nearest = window.Periods.Where(k => visits[k] > 0).DefaultIfEmpty(period).MinBy(k => Math.Abs(k - period));
        var distance = 1 + _random.Next(1 + (int)(ShareOfSpacing * _spacing));
        var step = _random.Next(2) == 0 ? distance : -distance;
        var beside = Math.Clamp(nearest + step, window.First, window.End - 1);
        switch (_random.GetItems(Enum.GetValues<Change>(), length: 1)[0])
        {
            case Change.Drop:
                paid[nearest]--;
                break;
            case Change.Add:
                paid[beside]++;
                break;
            case Change.Move:
                paid[nearest]--;
                paid[beside]++;
                break;
            case Change.SlideAll:
                window.Periods.ToList().ForEach(k => paid[k] = visits[Math.Clamp(k - step, 0, paid.Length - 1)]);
                break;
            case Change.Respace:
                Respace(paid, window);
                break;
        }

        return paid;
    }

    /// <summary>Spreads the window's visits evenly over it, with one more or fewer now and then.</summary>
    private void Respace(int[] paid, Window window)
    {
        var total = Math.Max(0, window.Periods.Sum(k => visits[k]) + _random.Next(-1, 2));
        var owed = _random.NextDouble();
        foreach (var k in window.Periods)
        {
            owed += (double)total / (window.End - window.First);
            paid[k] = (int)owed;
            owed -= paid[k];
        }
    }

    private readonly record struct Window(int First, int End)
    {
        public IEnumerable<int> Periods => Enumerable.Range(First, End - First);

        public bool Holds(int period) => period >= First && period < End;
    }
}
