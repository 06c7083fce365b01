using JointPm.Models.Inputs;
using JointPm.Planning.Advice;
using JointPm.Planning.Plans;
using JointPm.Planning.Policies;
using JointPm.Planning.Rolling;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Planning.Solver.Explanations;
using JointPm.Planning.Solver.Instances;

namespace JointPm.Planning;

/// <summary>
/// Plans a scenario. A time limit or a cancellation ends the search with the best plan so far; neither throws.
/// </summary>
public static class Planner
{
    /// <summary>The plan of the scenario's own policy.</summary>
    /// <exception cref="InvalidInputException">The scenario is not valid, or its pins admit no plan.</exception>
    public static Plan Solve(
        Scenario scenario,
        PlannerOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using var run = Begin(scenario, options ?? new PlannerOptions(), cancellationToken);
        var policy = scenario.Planning.Policy;
        return run.Finish(policy, Search(run, policy));
    }

    /// <summary>Every policy's plan, each within its own time limit and against the same bound.</summary>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static Comparison Compare(
        Scenario scenario,
        PlannerOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        using var run = Begin(scenario, (options ?? new PlannerOptions()) with { Previous = null }, cancellationToken);
        var found = new OrderedDictionary<Policy, SearchResult>();
        foreach (var policy in Enum.GetValues<Policy>())
        {
            run.RestartClock();
            found[policy] = Search(run, policy);
        }

        // Any policy's plan is a joint plan too, so on the rare occasion that one is cheaper it is the joint plan.
        var cheapest = found.Values.Select(result => result.Plan).MinBy(plan => plan.Cost.Total)!;
        found[Policy.Joint] = found[Policy.Joint] with { Plan = cheapest with { StandingDates = null } };

        var plans = found.Select(entry => run.Finish(entry.Key, entry.Value));
        return new Comparison([
            .. plans.Select(plan => new PolicyResult(
                plan.Policy,
                plan.Cost,
                plan.Cost.Total - cheapest.Cost.Total,
                plan
            )),
        ]);
    }

    /// <summary>
    /// Another plan's leases and services under a scenario's terms, as far as they fit, with no search and no bound.
    /// Null if they do not fit the crew, or the scenario's policy would not choose them.
    /// </summary>
    internal static Plan? Refit(Scenario scenario, Plan other)
    {
        var instance = Prepare(scenario);
        if (scenario.Planning.Policy != Policy.Joint || WarmStart.From(other, instance, isFirm: false) is not { } warm)
        {
            return null;
        }

        var plan = Searches
            .Start(instance, threads: 1, warm.Hint, report: null, CancellationToken.None)
            .Best?.ToPlan(instance);
        return plan is null || PlanRules.Check(instance.Scenario, plan).Any() ? null : plan;
    }

    /// <summary>Refuses a scenario that has no plan for a reason that shows without a search.</summary>
    internal static Instance Prepare(Scenario scenario)
    {
        // The limits are on the horizon that the user gave, which a running period is not part of.
        var horizon = scenario.PeriodsInHorizon - scenario.PeriodsBegun;
        var stated = scenario.AsStated() with { Calendar = scenario.Calendar with { Horizon = horizon } };
        InvalidInputException.ThrowIfAny(ScenarioChecks.CheckForPlanning(stated));
        var instance = new Instance(Adviser.WithReserveSized(scenario).Extended());
        InvalidInputException.ThrowIfAny(PinConflicts.Find(instance));
        return instance;
    }

    private static PlanningRun Begin(Scenario scenario, PlannerOptions options, CancellationToken cancellation)
    {
        var startedAt = options.StartedAt ?? options.Clock.GetTimestamp();
        var instance = Prepare(scenario);
        return new PlanningRun(instance, options.Clock.GetElapsedTime(startedAt), options.Clock, cancellation)
        {
            Previous = options.Previous,
            KeepsToPrevious = options.KeepsToPrevious,
            Threads = options.Threads,
            Explains = options.Explain,
            Progress = (policy, cost, bound) => options.Progress?.Invoke(new PlanProgress(policy, cost, bound)),
        };
    }

    private static SearchResult Search(PlanningRun run, Policy policy) =>
        policy switch
        {
            Policy.Joint => JointPolicy.Search(run),
            Policy.Periodic => PeriodicPolicy.Search(run),
            _ => new SequentialPolicy(run, policy).Search(),
        };
}
