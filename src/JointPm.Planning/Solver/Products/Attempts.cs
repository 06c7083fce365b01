using JointPm.Planning.Plans;
using JointPm.Planning.Rules;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Products.Annealing;
using JointPm.Planning.Solver.Products.Catalogues;
using JointPm.Planning.Solver.Products.Loading;
using JointPm.Planning.Solver.Products.Markets;
using static JointPm.Planning.Solver.ProductTuning.Effort;

namespace JointPm.Planning.Solver.Products;

/// <summary>What an annealing goes by, besides the machines' schedules.</summary>
/// <param name="Curves">By product and period.</param>
/// <param name="Margin">The share of the hours that its dive kept back.</param>
internal sealed record Setting(Prices Prices, EchelonCurve[][] Curves, double Margin = 0);

/// <summary>How long an annealing is.</summary>
/// <param name="From">See <see cref="Annealer.Cool"/>.</param>
/// <param name="ShareRefined">Of the trials, those that go to <see cref="Annealer.Refine"/>.</param>
internal readonly record struct Course(long Trials, double From = 0, double ShareRefined = 0);

/// <summary>A plan, and what it was annealed under.</summary>
/// <param name="Shortfall">That part of its cost.</param>
internal sealed record Attempt(Draft Draft, Setting Setting, double Shortfall);

/// <summary>Makes whole plans: schedules, lots and shipments. Threads may make several at once.</summary>
internal sealed class Attempts(Catalogue catalogue)
{
    private readonly Instance _instance = catalogue.Instance;

    /// <summary>Those that let slow warehouses wait for a full vehicle, if there are any such.</summary>
    public EchelonCurve[][] CurvesInRhythm { get; } = Shipments.CurvesInRhythm(catalogue) ?? catalogue.Curves;

    /// <summary>
    /// From a dive through a copy of the market. Seed 0 gives the plainest, and every other seed the rhythm.
    /// </summary>
    /// <inheritdoc cref="Anneal" path="/returns"/>
    public Attempt? Dive(HourMarket relaxed, double margin, Course course, int seed, CancellationToken cancellation)
    {
        var market = new HourMarket(relaxed);
        if (margin > 0)
        {
            market.Reserve(margin);
            market.Run(RoundsPerStage, cancellation);
        }

        var patterns = new PatternDive(_instance, market, seed == 0 ? null : new Random(seed), cancellation).Descend();
        var setting = new Setting(patterns.Prices, seed % 2 == 0 ? CurvesInRhythm : catalogue.Curves, margin);
        return Anneal(new Production(patterns.Schedules, Make: null), setting, course, seed, cancellation);
    }

    /// <returns>Null if pins leave the schedules no room with the crew, or a pinned lot none on its machine.</returns>
    public Attempt? Anneal(Production start, Setting setting, Course course, int seed, CancellationToken cancellation)
    {
        var annealer = new Annealer(catalogue, setting.Curves, start, setting.Prices, seed, cancellation);
        var refined = (long)(course.ShareRefined * course.Trials);
        annealer.Cool(course.Trials - refined, course.From);
        annealer.Refine(refined);
        if (annealer.Finish((long)(ShareToFinish * course.Trials)) is not { } made || !FitsCrew(made))
        {
            return null;
        }

        var draft = new Draft(made.Schedules, Deliveries: [], Cost: 0)
        {
            Allocation = new Allocation(made.Make!, Shipments.Of(catalogue, made.Make!)),
        };
        var plan = draft.ToPlan(_instance);
        return new Attempt(
            draft with
            {
                Cost = plan.Cost.Total + Surcharges(draft, plan),
            },
            setting,
            plan.Cost.Shortfall
        );
    }

    private bool FitsCrew(Production made) =>
        _instance.Periods.All(k => _instance.VisitsFor(made.Schedules, k) <= _instance.Rules.MostVisits[k]);

    /// <summary>
    /// What the search adds for booked visits that service nothing, and for departing from the last plan.
    /// </summary>
    private double Surcharges(Draft draft, Plan plan)
    {
        var emptyVisits = _instance.Periods.Sum(k => _instance.VisitsFor(draft.Schedules, k) - plan.Periods[k].Visits);
        var ofChanges =
            from m in Enumerable.Range(0, _instance.Machines.Length)
            let machine = _instance.Machines[m]
            from k in Enumerable.Range(0, machine.Promised.Length)
            select machine.CostOfChange(k, draft.Schedules[m].Steps[k])
                + draft.Allocation!.Make[m][k].Keys.Sum(product => machine.CostOfChange(k, product));
        return _instance.Crew.CostOfVisits(emptyVisits) + ofChanges.Sum();
    }
}
