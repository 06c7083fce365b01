using JointPm.Planning.Solver.Bounds;
using JointPm.Planning.Solver.Instances;
using JointPm.Planning.Solver.Machines;
using JointPm.Planning.Solver.Polishing;
using JointPm.Planning.Solver.Shipping;

namespace JointPm.Planning.Solver.Search;

/// <summary>
/// One thread's share of the search: its own master, pricer and polisher, and the best plan it knows.
/// </summary>
internal sealed class Worker(
    Instance instance,
    Schedule[] start,
    Deliveries[] deliveries,
    int threads,
    CancellationToken cancellation
)
{
    public Instance Instance => instance;

    public Relaxation Relaxation { get; } =
        new(new Master(instance, start, deliveries), new Pricer(instance, threads, cancellation), cancellation);

    public Polisher Polisher { get; } = new(instance, cancellation);

    public Master Master => Relaxation.Master;

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public Draft? Best { get; private set; }

    public double BestCost => Best?.Cost ?? double.PositiveInfinity;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => Relaxation.Work + Polisher.Work;

    /// <summary>Keeps a draft that is cheaper than the best.</summary>
    public void Consider(Draft? draft) => Best = Draft.Cheaper(Best, draft);

    /// <summary>Considers the plan nearest to the master's current mix.</summary>
    public void Round() => Consider(Rounded(SolverTuning.Polishing.PassesAfterRounding));

    /// <summary>Dives from the master's current mix, and considers the plan that it reaches.</summary>
    /// <param name="slack">How closely each step's relaxation is solved, in money.</param>
    /// <param name="cutoff">The dive is given up once its relaxation costs this much.</param>
    /// <param name="random">Blurs the choices, so that dives differ.</param>
    public void Dive(Prices prices, double slack, double cutoff, Random? random = null)
    {
        if (new Dive(instance, Relaxation, slack, random).Descend(prices, cutoff, cancellation))
        {
            Consider(Rounded(SolverTuning.Polishing.PassesAfterDive));
        }
    }

    /// <summary>Solves the relaxation of a part of all plans, and dives there if it may hold a better one.</summary>
    public void Explore(Restrictions part, Prices prices, double slack, Random? random = null)
    {
        var quote = Relaxation.Solve(part, prices, slack, SolverTuning.Neighbourhoods.Rounds, BestCost);
        if (quote.Value < BestCost)
        {
            Dive(quote.Prices, slack, BestCost, random);
        }
    }

    /// <summary>Null if rounding breaks a machine's rules, or the crew cannot be met.</summary>
    private Draft? Rounded(int polishes)
    {
        var schedules = Rounding.Schedules(instance, Master);
        var allowed = instance.Rules.Machines.Zip(schedules, (rules, schedule) => rules.Allow(schedule));
        return allowed.Contains(false)
            ? null
            : Polisher.Polish(
                schedules,
                [.. Rounding.Shipments(instance, Master).Select(ShipmentTargets.TotalsOf)],
                polishes
            );
    }
}
