using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Search;
using static JointPm.Planning.Solver.SolverTuning.Baselines;

namespace JointPm.Planning.Policies;

/// <summary>
/// Leases and production first, with upkeep as an average cost per hour; then services by the policy's rule; then
/// hours, shipments and any further leases again, to make up for what the services took.
/// </summary>
internal sealed class SequentialPolicy(PlanningRun run, Policy policy)
{
    private readonly Instance _instance = run.Instance;
    private readonly Crew _crew = run.Instance.Crew;

    public SearchResult Search()
    {
        var mostSharers = Math.Min(_crew.MachinesPerVisit, _instance.Machines.Length);
        var usualSharers = Math.Sqrt(mostSharers);
        var production = PlanProduction(Intervals(_crew.VisitCost / usualSharers));
        var leased = _instance.Rules.With((m, k) => production[m].Steps[k].OnSite ? StepRule.OnSite : StepRule.Free);
        if (policy == Policy.Reactive)
        {
            return Candidates.Cheapest(run, policy, [Reactively(leased)]);
        }

        // A machine's best interval depends on how many others share its visits, so the rule gets the best of three
        // guesses.
        double[] guesses = [1, usualSharers, mostSharers];
        return Candidates.Cheapest(
            run,
            policy,
            guesses.Distinct().Select(sharers => ByRule(production, leased, _crew.VisitCost / sharers))
        );
    }

    /// <summary>The same rule with no service, wherever it lets the machine be on site at all.</summary>
    private static StepRule WithoutService(StepRule rule) =>
        rule.Allows(Choices.OnSite) ? rule with { Choices = (rule.Choices & Choices.Away) | Choices.Unserviced } : rule;

    /// <summary>Pins may need services of a machine that no limit would force.</summary>
    private Candidate Reactively(Restrictions leased)
    {
        var machines = _instance.Machines.Zip(_instance.Rules.Machines, (machine, rules) =>
            machine with
            {
                ServicedOnlyWhenForced = !Array.Exists(rules, rule => rule.BooksService || rule.DemandsHours),
            }
        );
        return new Candidate(_instance with { Machines = [.. machines], Rules = leased });
    }

    private Candidate ByRule(Schedule[] production, Restrictions leased, double visitShare)
    {
        var intervals = Intervals(visitShare);
        var machines = _instance.Machines.Select(
            (machine, m) => new ServiceNeed(machine, production[m].Steps, intervals[m], visitShare)
        );
        var dates = new ServiceDates(_instance, leased, [.. machines]);
        return new Candidate(policy == Policy.Gravity ? dates.Grouped(run.StandingDates) : dates.Individual());
    }

    /// <summary>Each machine's own best hours between services.</summary>
    /// <param name="visitShare">The part of a visit's cost that one service is taken to bear.</param>
    private double[] Intervals(double visitShare)
    {
        var unitValue = Math.Max(0, run.Prices.Unit.Average());
        return Array.ConvertAll(_instance.Machines, machine => IntervalOf(machine.Type));

        double IntervalOf(MachineType type)
        {
            var hourValue = unitValue * type.UnitsPerHour;
            var ofService = type.Pm.Cost + visitShare + (hourValue * type.Pm.Hours);
            var ofFailure = type.Failure.RepairCost + (hourValue * type.Failure.RepairHours);
            var best =
                policy == Policy.Reactive
                    ? double.PositiveInfinity
                    : type.WearAt(type.UsualHours).BestServiceInterval(ofService, ofFailure);
            return Math.Min(Math.Max(best, type.ShiftHours), type.Pm.HoursAllowed);
        }
    }

    /// <summary>
    /// The best leases and hours if machines did not age, and each hour bore its share of a service cycle.
    /// </summary>
    private Schedule[] PlanProduction(double[] intervals)
    {
        var scenario = _instance.Scenario;
        var types = scenario.MachineTypes.Select(type => type with { Pm = type.Pm with { MaxHours = null } });
        var machines = _instance.Machines.Zip(intervals, (model, interval) =>
            model.Machine with
            {
                AgeHours = 0,
                ServiceBy = null,
                Failure = CycleAsOneFailure(model.Type, interval),
            }
        );
        var ageless = new Instance(scenario with { MachineTypes = [.. types], Machines = [.. machines], Pins = [] });
        var rules = ageless.Rules.With((m, k) => WithoutService(_instance.Rules.Machines[m][k]));

        var search = run.Start(
            ageless with
            {
                Rules = rules,
            },
            policy,
            new Hint(Prices: run.Prices.WithoutLinks),
            quiet: true
        );
        search.Relax(Math.Max(run.Settings.Gap, RoughGap));
        search.Solve(run.Settings.Gap, run.Rounds / AgelessRoundsDivisor);
        return search.Best!.Schedules;
    }

    /// <summary>
    /// A steady failure rate of one a cycle, where that failure takes all of the cycle's cost and hours.
    /// </summary>
    private FailureOverrides CycleAsOneFailure(MachineType type, double interval)
    {
        var isServiced = double.IsFinite(interval);
        var hours = isServiced ? interval : type.UsualHours * _instance.Horizon;
        var failures = type.WearAt(type.UsualHours).CumulativeHazard(hours);
        var ofService = type.Pm.Cost + (_crew.VisitCost / _crew.MachinesPerVisit);
        return new FailureOverrides
        {
            Law = WearLaw.Usage,
            Shape = 1,
            ScaleHours = hours,
            RepairCost = type.CostOfRepairs(failures) + (isServiced ? ofService : 0),
            RepairHours = (type.Failure.RepairHours * failures) + (isServiced ? type.Pm.Hours : 0),
        };
    }
}
