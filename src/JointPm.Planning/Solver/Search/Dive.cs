using JointPm.Planning.Precision;
using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Shipping;
using static JointPm.Planning.Solver.SolverTuning.Diving;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// Narrows a solved relaxation until it is nearly a plan. It fixes visits, then leases and services, then shipments,
/// the least doubtful first, and prices again after each step so that the rest can make up for it.
/// </summary>
/// <param name="slack">How closely each step's relaxation is solved, in money.</param>
/// <param name="random">Blurs the choices, so that dives differ.</param>
internal sealed class Dive(Instance instance, Relaxation relaxation, double slack, Random? random)
{
    private const double Half = 0.5;

    private readonly Master _master = relaxation.Master;

    // A wrong rounding costs about a visit and a service. The more of those the slack is worth, the more a step fixes.
    private readonly double _haste = slack / CostOfWrongRounding(instance);

    /// <summary>One more step's restrictions, or null once the stage has nothing left to fix.</summary>
    private delegate Restrictions? Stage(Restrictions rules);

    /// <summary>False if the relaxation's value reaches the cutoff on the way.</summary>
    public bool Descend(Prices prices, double cutoff, CancellationToken cancellation)
    {
        Stage[] stages =
            instance.Machines.Length > FlexibleMachines
                ? [Freeze, FixVisits, FixShipments, FixPatterns]
                : [FixVisits, FixPatterns, FixShipments];
        foreach (var stage in stages)
        {
            for (var steps = 0; steps < MostStepsPerStage && !cancellation.IsCancellationRequested; steps++)
            {
                if (stage(_master.Rules) is not { } narrower)
                {
                    break;
                }

                var quote = relaxation.Solve(narrower, prices, slack, RoundsPerStep, cutoff);
                if (quote.Value >= cutoff)
                {
                    return false;
                }

                prices = quote.Prices;
            }
        }

        return true;
    }

    private static double CostOfWrongRounding(Instance instance) =>
        Tolerances.LeastDivisor + instance.Crew.VisitCost + instance.Machines.Average(machine => machine.Type.Pm.Cost);

    private double Blurred(double weight) => random is null ? weight : weight + (Blur * random.NextDouble());

    /// <summary>How many of some open choices one step fixes.</summary>
    private int StepSize(int open, double share)
    {
        var hastened = share * Math.Max(1, StepPerHaste * _haste);
        return 1 + (int)(open * Math.Min(LargestStep, hastened));
    }

    /// <summary>
    /// In a large fleet most machines have one schedule. Holding all but a few to it saves pricing them.
    /// </summary>
    private Restrictions? Freeze(Restrictions rules)
    {
        var certain = (
            from m in Enumerable.Range(0, instance.Machines.Length)
            let mix = _master.MixOfMachine(m)
            where mix.Count == 1 && instance.Rules.Machines[m].Allow(mix[0].Choice)
            select (Machine: m, Schedule: mix[0].Choice)
        ).ToList();
        var flexible = FlexibleMachines / Math.Clamp(_haste, LeastHaste, MostHaste);
        var isDone = Array.Exists(rules.Frozen, schedule => schedule is not null);
        if (certain.Count <= flexible || isDone)
        {
            return null;
        }

        var narrowed = rules.Machines.ToArray();
        var frozen = rules.Frozen.ToArray();
        var shuffled = certain.OrderBy(entry => random?.NextDouble() ?? entry.Machine * SolverTuning.EvenSpread % 1);
        foreach (var (m, schedule) in shuffled.Skip((int)flexible))
        {
            narrowed[m] = Array.ConvertAll(schedule.Steps, StepRule.Exactly);
            frozen[m] = schedule;
        }

        return rules with
        {
            Machines = narrowed,
            Frozen = frozen,
        };
    }

    private Restrictions? FixVisits(Restrictions rules)
    {
        var open = OpenVisitsOf(rules);
        if (open.Count == 0)
        {
            return null;
        }

        var areMany = open.Average(period => period.Visits) > ManyVisits;
        var chosen = areMany ? NearestToWhole(open) : LikeliestToBeHeld(open);
        var roundUpFrom = areMany ? Half : RareVisitHeldFrom;
        foreach (var (k, visits, fraction) in chosen)
        {
            var rounded = (int)visits + (fraction >= roundUpFrom ? 1 : 0);
            var whole = Math.Clamp(rounded, rules.LeastVisits[k], rules.MostVisits[k]);
            rules = rules.WithVisits(k, whole, whole);
        }

        return rules;
    }

    private List<OpenVisits> OpenVisitsOf(Restrictions rules)
    {
        var meanBlur = random is null ? 0 : Blur / 2;
        var open =
            from k in instance.Periods
            let visits = _master.MeanVisits(k)
            where Math.Abs(visits - Math.Round(visits)) > Tolerances.Mix.Visits
            where rules.LeastVisits[k] < rules.MostVisits[k]
            select new OpenVisits(k, visits, Blurred(visits % 1) - meanBlur);
        return [.. open];
    }

    private IEnumerable<OpenVisits> NearestToWhole(List<OpenVisits> open) =>
        open.OrderByDescending(period => Math.Abs(period.Fraction - Half))
            .Take(Math.Max(LeastStepOfManyVisits, StepSize(open.Count, StepOfManyVisits)));

    private IEnumerable<OpenVisits> LikeliestToBeHeld(List<OpenVisits> open) =>
        open.OrderByDescending(period => period.Fraction).Take(StepSize(open.Count, StepOfRareVisits));

    private Restrictions? FixPatterns(Restrictions rules)
    {
        var open = Enumerable
            .Range(0, instance.Machines.Length)
            .Select(m => LikeliestPattern(m, rules))
            .OfType<Pattern>()
            .ToList();
        var certain = open.FindAll(pattern => pattern.IsCertain);
        var doubtful = open.FindAll(pattern => !pattern.IsCertain);
        if (doubtful.Count == 0)
        {
            // Settle the rest too, or later steps would mix their patterns again.
            return certain.Count == 0 ? null : Settle(rules, certain);
        }

        var everyOtherCertain = certain.Count > MostCertainLeftOpen ? certain.Where((_, i) => int.IsOddInteger(i)) : [];
        var leastDoubtful = doubtful
            .OrderByDescending(pattern => Blurred(pattern.Weight))
            .Take(StepSize(doubtful.Count, StepOfPatterns));
        return Settle(rules, [.. everyOtherCertain, .. leastDoubtful]);
    }

    /// <summary>
    /// Null if the machine's leases and services are fixed already, or its mix holds nothing allowed.
    /// </summary>
    private Pattern? LikeliestPattern(int m, Restrictions rules)
    {
        var mix = _master.MixOfMachine(m, rules);
        if (mix.Count == 0 || Array.TrueForAll(rules.Machines[m], rule => rule.FixesPattern))
        {
            return null;
        }

        var patterns = mix.Select(part => new Pattern(
            m,
            part.Choice.Steps,
            mix.WeightWhere(part.Choice.SharesPatternWith)
        ));
        return patterns.MaxBy(pattern => Blurred(pattern.Weight));
    }

    /// <summary>
    /// Fixes the patterns. One that no longer fits the crew only loses its services in the full periods.
    /// </summary>
    private Restrictions Settle(Restrictions rules, List<Pattern> patterns)
    {
        var narrowed = rules.Machines.ToArray();
        var places = rules.OpenPlaces(instance.Crew);
        foreach (var (m, steps, _) in patterns)
        {
            var wanted = instance.Periods.Where(k => steps[k].Service && !narrowed[m][k].BooksService).ToList();
            var full = wanted.FindAll(k => places[k] <= 0);
            if (full.Count == 0)
            {
                narrowed[m] = narrowed[m].And(k => StepRule.PatternOf(steps[k]));
                wanted.ForEach(k => places[k]--);
            }
            else
            {
                narrowed[m] = narrowed[m].And(k => full.Contains(k) ? StepRule.NoService : StepRule.Free);
            }
        }

        return rules with
        {
            Machines = narrowed,
        };
    }

    /// <summary>
    /// Fixes warehouses whose heaviest shipments stay near their mix. The others are left to the polisher.
    /// </summary>
    private Restrictions? FixShipments(Restrictions rules)
    {
        var open = new List<(int Warehouse, Weighted<Deliveries> Heaviest)>();
        foreach (var (w, model) in instance.Warehouses.Index())
        {
            var mix = _master.MixOfWarehouse(w);
            var heaviest = mix.MaxBy(part => Blurred(part.Weight));
            var reach = LoadsFromMix * model.Warehouse.VehicleCapacity;
            if (rules.Deliveries[w] is null && heaviest.Choice.FurthestFrom(mix.MeanUnits(instance.Horizon)) <= reach)
            {
                open.Add((w, heaviest));
            }
        }

        if (open.Count == 0)
        {
            return null;
        }

        var deliveries = rules.Deliveries.ToArray();
        var chosen = open.OrderByDescending(entry => entry.Heaviest.Weight)
            .Take(StepSize(open.Count - 1, StepOfShipments));
        foreach (var (w, heaviest) in chosen)
        {
            deliveries[w] = heaviest.Choice;
        }

        return rules with
        {
            Deliveries = deliveries,
        };
    }

    /// <param name="Fraction">Of the visits, blurred.</param>
    private readonly record struct OpenVisits(int Period, double Visits, double Fraction);

    /// <param name="Weight">Of all the machine's schedules with these leases and services.</param>
    private sealed record Pattern(int Machine, Step[] Steps, double Weight)
    {
        public bool IsCertain => Weight >= 1 - Tolerances.Mix.Whole;
    }
}
