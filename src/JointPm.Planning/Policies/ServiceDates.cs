using JointPm.Models.Leasing;
using JointPm.Planning.Plans;
using JointPm.Planning.Solver;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;

namespace JointPm.Planning.Policies;

/// <summary>
/// Walks a production plan once and dates its services by rule, as a planner with a spreadsheet would.
/// </summary>
/// <param name="needs">By machine.</param>
internal sealed class ServiceDates(Instance instance, Restrictions rules, ServiceNeed[] needs)
{
    // The machines that were due, but found no place in a visit.
    private HashSet<int> _waiting = [];

    private IEnumerable<int> Machines => Enumerable.Range(0, needs.Length);

    /// <summary>Each machine at its own interval.</summary>
    public Instance Individual() => instance with { Rules = Walk((m, k) => needs[m].IsDue(k) && needs[m].Pays(k)) };

    /// <summary>All machines on common dates.</summary>
    /// <param name="standing">
    /// Dates to keep. Chosen afresh at every re-plan, the first would for ever lie ahead.
    /// </param>
    public Instance Grouped(StandingDates? standing)
    {
        var (interval, first) = standing is null
            ? CommonDates()
            : (standing.Interval, standing.NextIn(instance.Calendar));
        var sinceLastDate = interval - first;
        if (standing is not null && sinceLastDate > 0)
        {
            // Those that the crew could not fit on the last date are still waiting.
            _waiting = [.. Machines.Where(m => needs[m].IsRipe(periodsAgo: sinceLastDate))];
        }

        return instance with
        {
            Rules = Walk(IsWanted),
            StandingDates =
                first < instance.Horizon ? new StandingDates(instance.Calendar.DateOf(first), interval) : null,
        };

        bool IsWanted(int m, int k)
        {
            var isDate = k >= first && (k - first) % interval == 0;
            var cannotWaitForNextDate = isDate && needs[m].IsForced(k, interval);
            var hasItsTurn = _waiting.Contains(m) || (isDate && needs[m].IsRipe());
            return cannotWaitForNextDate || (hasItsTurn && needs[m].Pays(k));
        }
    }

    /// <summary>
    /// Narrows the restrictions to exactly the services that a rule wants, as far as the crew can fit them.
    /// </summary>
    /// <param name="isWanted">By machine and period.</param>
    private Restrictions Walk(Func<int, int, bool> isWanted)
    {
        var serviced = new HashSet<int>[instance.Horizon];
        var places = rules.OpenPlaces(instance.Crew);
        foreach (var k in instance.Periods)
        {
            var booked = Machines.Where(m => rules.Machines[m][k].BooksService).ToList();
            var due = Machines
                .Except(booked)
                .Where(m => needs[m].IsWornIn(k) && rules.Machines[m][k].Allows(Choices.Serviced))
                .Where(m => needs[m].IsForced(k) || isWanted(m, k))
                .OrderByDescending(m => needs[m].IsForced(k))
                .ThenByDescending(m => needs[m].Urgency)
                .ToList();

            var room = (int)Math.Min(due.Count, places[k]);
            serviced[k] = [.. booked, .. due.Take(room)];
            _waiting = [.. due.Skip(room)];
            foreach (var (m, need) in needs.Index())
            {
                need.Pass(k, serviced[k].Contains(m));
            }
        }

        // Pinned hours may need services that no rule would give.
        var isFree = Array.ConvertAll(rules.Machines, ofMachine => ofMachine.DemandHours());
        return rules.With((m, k) => isFree[m] ? StepRule.Free : RuleOf(serviced[k].Contains(m)));

        static StepRule RuleOf(bool isServiced) => isServiced ? StepRule.Serviced : StepRule.NoService;
    }

    /// <summary>
    /// The centres of gravity of the machines' own intervals and first dates, weighted by their failures.
    /// </summary>
    private (int Interval, int First) CommonDates()
    {
        var rhythms = needs.Where(need => need.HasRhythm).Select(need => need.OwnRhythm()).ToList();
        if (rhythms.Count == 0)
        {
            return (1, instance.Horizon);
        }

        var meanInterval = CentreOfGravity.Of(rhythms.Select(rhythm => (rhythm.Interval, rhythm.Failures)));
        var meanFirst = CentreOfGravity.Of(rhythms.Select(rhythm => (rhythm.FirstDate, rhythm.Failures)));
        var interval = (int)Math.Clamp(Math.Round(meanInterval), 1, SolverTuning.Baselines.LongestInterval);
        return (interval, (int)Math.Min(interval, Math.Round(meanFirst)));
    }
}
