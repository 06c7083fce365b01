using JointPm.Models.Inputs;
using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;

namespace JointPm.Planning.Solver.Explanations;

/// <summary>What a planner should know about a plan, which its figures alone would not tell.</summary>
internal static class Cautions
{
    private const double GapToWarnOf = 0.02;

    // Any plan's last leases run a little past its end. Up to a quarter of a year, that is not worth a warning.
    private const double MostDaysOutOfSight = 92;

    // A level that is short of the one that pays by less than this would look the same when it is rounded.
    private const double LeastLevelToRaise = 0.001;
    private const int MostNames = 3;

    /// <param name="scenario">With its look-ahead in its calendar.</param>
    public static IEnumerable<string> Warnings(Scenario scenario, Plan plan) =>
        new[]
        {
            OfShortSight(scenario, plan),
            OfServiceDays(scenario),
            OfPools(scenario),
            OfSharedStore(scenario),
            OfGap(scenario, plan),
        }.OfType<string>();

    public static IEnumerable<string> Suggestions(Scenario scenario)
    {
        var low = scenario
            .Lines()
            .Where(warehouse =>
                warehouse.LevelThatPays() > warehouse.LevelUnder(scenario.Planning.Safety) + LeastLevelToRaise
                && warehouse.Forecast.StdDev.Any(spread => spread > 0)
            )
            .ToList();
        if (low.Count == 0)
        {
            return [];
        }

        var levels = low.Select(warehouse =>
            $"{warehouse.Line} {warehouse.LevelThatPays():0.#%} for {warehouse.ServiceLevel:0.#%}"
        );
        return
        [
            $"At the stated holding and shortfall costs, a higher service level would be cheaper: {Some([.. levels])}. "
                + "Set planning.safety to economic to plan for that.",
        ];
    }

    private static string Some(List<string> names) => Spelling.Some(names, MostNames);

    private static string? OfShortSight(Scenario scenario, Plan plan)
    {
        var calendar = scenario.Calendar;
        var planned = calendar.Horizon - scenario.PeriodsBegun;
        var unseen = scenario
            .TypedMachines()
            .Zip(plan.Machines, (typed, own) => (typed.Id, typed.Lease, Moves: Transition.Through(typed, own.Periods)))
            .Where(machine => machine.Lease?.MinTerm > planned || SignsPastEnd(machine.Lease, machine.Moves))
            .ToList();
        if (unseen.Count == 0)
        {
            return null;
        }

        var unit = JsonFormat.NameOf(calendar.Period);
        var longest = unseen.Max(machine => machine.Lease!.MinTerm);
        var names = Some(unseen.ConvertAll(machine => machine.Id));
        return $"A lease of {names} lasts up to {longest} {unit}s, and this plan "
            + $"of {planned} {unit}s does not see its end, so it counts only part of the rent. "
            + "Set planning.lookAhead to auto, or to more periods.";

        bool SignsPastEnd(LeaseTerms? lease, IEnumerable<Transition> moves)
        {
            var lastInSight = calendar.Horizon - lease?.MinTerm + (MostDaysOutOfSight / calendar.Grid.DaysPerPeriod);
            return lastInSight < scenario.PeriodsInHorizon
                && moves.Take(scenario.PeriodsInHorizon).Where((move, k) => move.Installs && k > lastInSight).Any();
        }
    }

    private static string? OfServiceDays(Scenario scenario) =>
        OnSite(scenario, typed => typed is { Type.Pm.MaxDays: not null, Machine.ServiceBy: null }) is { } names
            ? $"This plan does not keep to pm.maxDays for {names}, since it does not know the last service's date. "
                + "Give each its serviceBy, or let the twin plan, which works that out."
            : null;

    private static string? OfPools(Scenario scenario) =>
        OnSite(scenario, typed => typed is { Lease.Pool: not null, Machine.Allowance: null }) is { } names
            ? $"This plan does not count the hours of {names} against lease.pool, since it does not know what is left. "
                + "Give each its allowance, or let the twin plan, which works that out."
            : null;

    private static string? OfSharedStore(Scenario scenario) =>
        scenario.Products is not null && (scenario.Store.Stock > 0 || scenario.Store.Reserve != default)
            ? "This plan does not count store.stock and store.reserve, since they name no product. "
                + "Give each product its own under products[].store, and set the store's to 0."
            : null;

    private static string? OnSite(Scenario scenario, Func<TypedMachine, bool> matches)
    {
        var ids = scenario
            .TypedMachines()
            .Where(typed => typed.Machine.IsOnSite && matches(typed))
            .Select(typed => typed.Id);
        return ids.ToList() is { Count: > 0 } found ? Some(found) : null;
    }

    /// <summary>A simpler policy is meant to be above the bound, so its gap says nothing about the search.</summary>
    private static string? OfGap(Scenario scenario, Plan plan)
    {
        if (plan.Policy != Policy.Joint || plan.Gap <= Math.Max(GapToWarnOf, scenario.Planning.Gap))
        {
            return null;
        }

        var cure = plan.Stopped == StopReason.EffortSpent ? "planning.effort" : "planning.timeLimitSeconds";
        return $"The gap is wide: another plan might cost up to {plan.Cost.Total - plan.LowerBound:N0} {plan.Currency} "
            + $"({plan.Gap:0.0%}) less. Raise {cure} to search further.";
    }
}
