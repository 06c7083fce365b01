using JointPm.Planning.Plans;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Explanations;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.SolverTuning.Baselines;

namespace JointPm.Planning.Policies;

/// <summary>
/// Visits on standing dates, at the best interval and first date; all else is planned jointly. The search pays for
/// every date, so that a short interval cannot win by leaving most of its dates empty.
/// </summary>
internal static class PeriodicPolicy
{
    public static SearchResult Search(PlanningRun run) =>
        Candidates.Cheapest(
            run,
            Policy.Periodic,
            OnStandingDates(run) is { } kept ? [new Candidate(kept)] : Shortlist(run)
        );

    /// <summary>The dates of the plan being revised, unless pins rule them out.</summary>
    private static Instance? OnStandingDates(PlanningRun run) =>
        run.StandingDates is { } standing
            ? OnDates(run.Instance, standing.Interval, standing.NextIn(run.Instance.Calendar) % standing.Interval)
            : null;

    private static IEnumerable<Candidate> Shortlist(PlanningRun run)
    {
        var ranked = UpToBestInterval(run).OrderBy(candidate => candidate.Bound).ToList();

        // A long interval's bound overlooks a crew too small for it, so the best of each number of dates gets a
        // hearing.
        var bestOfEach = ranked.DistinctBy(candidate => candidate.Instance.Rules.LeastVisits.Sum());
        return ranked.Take(Finalists).Union(bestOfEach).OrderBy(candidate => candidate.Bound);
    }

    /// <summary>Ever longer intervals, until they stop getting better.</summary>
    private static List<Candidate> UpToBestInterval(PlanningRun run)
    {
        var pricer = new Pricer(run.Instance, run.Threads);
        var candidates = new List<Candidate>();
        var least = double.PositiveInfinity;
        var noBetter = 0;
        for (var interval = 1; interval <= run.Instance.Horizon; interval += 1 + (interval / PeriodsPerWiderStep))
        {
            var ofInterval = WithInterval(run, interval, pricer);
            candidates.AddRange(ofInterval);

            var bound = ofInterval.Select(candidate => candidate.Bound).DefaultIfEmpty(double.PositiveInfinity).Min();
            noBetter = bound < least ? 0 : noBetter + 1;
            least = Math.Min(least, bound);
            if (noBetter == Patience || run.IsCancelled)
            {
                break;
            }
        }

        return candidates;
    }

    private static List<Candidate> WithInterval(PlanningRun run, int interval, Pricer pricer)
    {
        var firstDates = Enumerable.Range(0, MostFirstDates).Select(i => i * interval / MostFirstDates).Distinct();
        var instances = firstDates.Select(first => OnDates(run.Instance, interval, first)).OfType<Instance>();
        return [.. instances.Select(instance => new Candidate(instance, BoundOf(instance.Rules, run.Prices, pricer)))];
    }

    private static double BoundOf(Restrictions rules, Prices prices, Pricer pricer)
    {
        // Where the one visit is paid for anyway, a place in it is free.
        var places = prices.Service.Select((price, k) => rules.MostVisits[k] > 1 ? price : 0);
        return pricer.Price(prices.WithoutLinks with { Service = [.. places] }, rules, links: []).Value;
    }

    /// <summary>
    /// Visits on these dates and where pins book one, and nowhere else. Null if the pins cannot be kept so.
    /// </summary>
    private static Instance? OnDates(Instance instance, int interval, int first)
    {
        var rules = instance.Rules;
        var open = instance
            .Periods.Select(k => k % interval == first || rules.LeastVisits[k] > 0 || rules.BookedServices(k) > 0)
            .ToArray();
        var mostVisits = rules.MostVisits.Select((most, k) => open[k] ? most : 0).ToArray();
        var narrowed = instance with
        {
            StandingDates = new StandingDates(instance.Calendar.DateOf(first), interval),
            Rules = rules.With((_, k) => open[k] ? StepRule.Free : StepRule.NoService) with
            {
                LeastVisits = Array.ConvertAll(mostVisits, most => Math.Min(1, most)),
                MostVisits = mostVisits,
            },
        };
        return PinConflicts.Find(narrowed).Any() ? null : narrowed;
    }
}
