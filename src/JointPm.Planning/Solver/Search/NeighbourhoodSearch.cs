using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Neighbourhoods;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Improves the best plan by freeing some periods or some machines, keeping the rest, and diving again.
/// </summary>
internal sealed class NeighbourhoodSearch(Worker worker, Prices prices, double slack, int seed)
{
    private readonly Random _random = new(seed);

    public void Run(long work)
    {
        var end = worker.Work + work;
        while (worker.Work < end && !worker.IsCancelled)
        {
            var rules = worker.Instance.Rules;
            if (worker.Best is { } best)
            {
                rules = Around(best);
                worker.Master.Restrict(rules);
                worker.Master.Offer(best.Schedules, best.Deliveries, all: true);
            }

            worker.Explore(rules, prices, slack, _random);
        }
    }

    /// <summary>
    /// In a random order, the first machines are freed, the next may change their hours, and the rest freeze.
    /// </summary>
    private Restrictions Around(Draft best)
    {
        var freed = _random.Next(2) == 0 ? SomePeriods() : SomeMachines();
        var order = Enumerable.Range(0, best.Schedules.Length).ToArray();
        _random.Shuffle(order);

        var rules = worker.Instance.Rules;
        var narrowed = rules.Machines.ToArray();
        var frozen = new Schedule?[order.Length];
        foreach (var (rank, m) in order.Index())
        {
            var steps = best.Schedules[m].Steps;
            if (rank < FlexibleMachines)
            {
                narrowed[m] = narrowed[m].And(k => freed.Holds(rank, k) ? StepRule.Free : StepRule.PatternOf(steps[k]));
            }
            else
            {
                narrowed[m] = narrowed[m].And(k => StepRule.Exactly(steps[k]));
                frozen[m] = best.Schedules[m];
            }
        }

        return rules with
        {
            Machines = narrowed,
            Frozen = frozen,
        };
    }

    /// <summary>
    /// The window may hang over either end by half, so that the first and last periods get their turn.
    /// </summary>
    private Freed SomePeriods()
    {
        var length = _random.Next(ShortestWindow, LongestWindow + 1);
        var overhang = length / 2;
        var first = _random.Next(-overhang, Math.Max(1, worker.Instance.Horizon - overhang));
        return new Freed(FlexibleMachines, first, length);
    }

    private Freed SomeMachines() =>
        new(_random.Next(FewestFreed, MostFreed + 1), FirstPeriod: 0, worker.Instance.Horizon);

    private readonly record struct Freed(int Machines, int FirstPeriod, int Periods)
    {
        public bool Holds(int rank, int period) =>
            rank < Machines && period >= FirstPeriod && period < FirstPeriod + Periods;
    }
}
