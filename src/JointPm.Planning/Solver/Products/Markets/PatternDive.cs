using JointPm.Planning.Precision;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using static JointPm.Planning.Solver.ProductTuning.Diving;

namespace JointPm.Planning.Solver.Products.Markets;

/// <summary>Each machine's leases and services, with hours that suit them, and the prices that they lead to.</summary>
internal sealed record Patterns(Schedule[] Schedules, Prices Prices);

/// <summary>
/// Turns a market's blends into whole decisions: the leases, then the visits, then the services. The prices answer
/// after each step, so that what is still open makes up for what was rounded.
/// </summary>
/// <param name="market">It is narrowed.</param>
/// <param name="random">Blurs the choices, so that dives differ. Null for the plainest dive.</param>
internal sealed class PatternDive(Instance instance, HourMarket market, Random? random, CancellationToken cancellation)
{
    private IEnumerable<int> Machines => Enumerable.Range(0, instance.Machines.Length);

    public Patterns Descend()
    {
        FixLeases();
        FixVisits();
        var schedules = FixServices();
        return new Patterns(schedules, market.Best.Prices);
    }

    private static StepRule PresenceOf(Step step) => step.OnSite ? StepRule.OnSite : StepRule.Away;

    private void Answer(Restrictions rules)
    {
        market.Narrow(rules);
        market.Run(RoundsPerStep, cancellation);
    }

    private double Blur() => 1 + (random is null ? 0 : Blurring * random.NextDouble());

    private void FixLeases()
    {
        var open = Machines.Where(m => instance.Machines[m].Kind.Lease is not null).ToList();
        var batch = 1 + (open.Count / StepsForLeases);
        while (open.Count > 0 && !cancellation.IsCancellationRequested)
        {
            var choices = open.Select(NearestPresence).OrderBy(choice => choice.Distance).ToList();
            var settled = choices.Count(choice => choice.Distance < SettledPresence);
            var chosen = choices
                .Take(settled + batch)
                .ToDictionary(choice => choice.Machine, choice => choice.Schedule);
            open.RemoveAll(chosen.ContainsKey);
            Answer(Narrowed(chosen, PresenceOf));
        }
    }

    /// <summary>
    /// Of its blend, the schedule that is on site most like the whole. A period too few weighs more than one too many,
    /// since a shortage costs more than a fee.
    /// </summary>
    private Presence NearestPresence(int m)
    {
        var blend = market.BlendOf(m).ToList();
        var shares = instance
            .Periods.Select(k => blend.Sum(part => part.Schedule.Steps[k].OnSite ? part.Weight : 0))
            .ToArray();
        var ofAbsence = WeightOfAbsence * Blur() / Blur();
        return blend
            .Select(part => new Presence(m, part.Schedule, DistanceOf(part.Schedule)))
            .MinBy(own => own.Distance)!;

        double DistanceOf(Schedule schedule) =>
            Blur() * shares.Zip(schedule.Steps, (share, step) => step.OnSite ? 1 - share : ofAbsence * share).Sum();
    }

    /// <summary>Rounds up the visits that are nearest to whole, until none is left that is worth it.</summary>
    private void FixVisits()
    {
        while (instance.Crew.VisitCost > 0 && !cancellation.IsCancellationRequested)
        {
            var rules = market.Rules;
            var open = instance
                .Periods.Select(k => (Period: k, Share: market.VisitsIn(k) % 1))
                .Where(visit => visit.Share is > LeastShareOfVisit and < 1 - Tolerances.Mix.Visits)
                .OrderByDescending(visit => Blur() * visit.Share)
                .DistinctBy(visit => visit.Period / PeriodsPerVisitFixed)
                .ToList();
            if (open.Count == 0)
            {
                break;
            }

            foreach (var (k, _) in open)
            {
                rules = rules.WithVisits(k, (int)Math.Ceiling(market.VisitsIn(k)), int.MaxValue);
            }

            Answer(rules);
        }
    }

    private Schedule[] FixServices()
    {
        var roster = new CrewRoster(instance, WithVisitsClosed());
        var open = Machines.ToList();
        var batch = 1 + (open.Count / StepsForServices);
        while (open.Count > 0)
        {
            var choices = open.Select(LikeliestPattern).OrderByDescending(choice => choice.Weight).ToList();
            var settled = choices.Count(choice => choice.Weight > SettledPattern);
            var taken = cancellation.IsCancellationRequested ? choices.Count : settled + batch;
            var likeliest = choices.ToDictionary(choice => choice.Machine, choice => choice.Schedule);
            var chosen = new Dictionary<int, Schedule>();
            foreach (var m in roster.InTurn(choices.Select(choice => choice.Machine)).Take(taken))
            {
                var schedule = roster.Fits(m, likeliest[m]) ? likeliest[m] : roster.BestOf(m, market.Best.Prices);
                chosen[m] = roster.Enter(m, schedule);
            }

            open.RemoveAll(chosen.ContainsKey);
            Answer(Narrowed(chosen, StepRule.PatternOf));
        }

        return [.. Machines.Select(m => market.BlendOf(m).MaxBy(part => part.Weight).Schedule)];
    }

    /// <summary>
    /// No more visits than the market makes now, unless they are free or pinned hours may need them.
    /// </summary>
    private Restrictions WithVisitsClosed()
    {
        var rules = market.Rules;
        if (instance.Crew.VisitCost > 0 && !Array.Exists(rules.Machines, own => own.DemandHours()))
        {
            var made = instance.Periods.Select(k =>
                Math.Max((int)Math.Round(market.VisitsIn(k)), instance.Crew.VisitsFor(rules.BookedServices(k)))
            );
            int[] visits = [.. made.Select((count, k) => Math.Min(count, rules.MostVisits[k]))];
            rules = rules.With((_, k) => visits[k] > 0 ? StepRule.Free : StepRule.NoService);
            Answer(rules with { LeastVisits = visits, MostVisits = visits });
        }

        return market.Rules;
    }

    private Pattern LikeliestPattern(int m)
    {
        var blend = market.BlendOf(m).ToList();
        return blend
            .Select(part => new Pattern(m, part.Schedule, Blur() * WeightOf(part.Schedule)))
            .MaxBy(own => own.Weight)!;

        double WeightOf(Schedule schedule) =>
            blend.Where(part => part.Schedule.SharesPatternWith(schedule)).Sum(part => part.Weight);
    }

    /// <summary>The instance's own rules are the ground, since a schedule may have had to leave the dive's.</summary>
    private Restrictions Narrowed(Dictionary<int, Schedule> chosen, Func<Step, StepRule> ruleOf)
    {
        var machines = market.Rules.Machines.Select(
            (own, m) =>
                chosen.TryGetValue(m, out var schedule)
                    ? instance.Rules.Machines[m].And(k => ruleOf(schedule.Steps[k]))
                    : own
        );
        return market.Rules with { Machines = [.. machines] };
    }

    /// <param name="Distance">In periods, from the blend's.</param>
    private sealed record Presence(int Machine, Schedule Schedule, double Distance);

    private sealed record Pattern(int Machine, Schedule Schedule, double Weight);
}
