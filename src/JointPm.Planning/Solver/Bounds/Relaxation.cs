using JointPm.Planning.Solver.Instances;
using static JointPm.Planning.Solver.SolverTuning.Relaxing;

namespace JointPm.Planning.Solver.Bounds;

/// <summary>
/// Column generation. It prices between the best prices so far and the master's duals (Wentges, 1997), which stops
/// the duals from swinging and cuts the number of rounds several times over.
/// </summary>
internal sealed class Relaxation(Master master, Pricer pricer, CancellationToken cancellation)
{
    public Master Master => master;

    public Pricer Pricer => pricer;

    /// <inheritdoc cref="WorkCount"/>
    public long Work => master.Work + pricer.Work;

    /// <summary>How much a quote's value could still rise, at the most.</summary>
    public double RoomAbove(Quote quote) => master.Cost - quote.Value;

    /// <summary>Solves the relaxation of some restrictions, and returns the best quote that it saw.</summary>
    /// <param name="slack">It stops once the master's cost is within this much money of the best value.</param>
    /// <param name="cutoff">It stops once the value reaches this.</param>
    public Quote Solve(
        Restrictions rules,
        Prices start,
        double slack,
        int rounds,
        double cutoff = double.PositiveInfinity
    )
    {
        master.Restrict(rules);
        var best = pricer.Price(start, rules, master.Links);
        if (best.Value >= cutoff)
        {
            return best;
        }

        master.Inaccuracy = SlackForMaster * slack;
        master.Offer(best.Schedules, best.Deliveries, all: true);
        master.Solve(cancellation);

        // A miss is a round that finds no better column. Each one moves the prices further toward the master's.
        var misses = 0;
        for (var round = 0; round < rounds && IsWorthGoingOn(); round++)
        {
            var share = Math.Min(1, (misses + 1) * (1 - Steadiness));
            var quote = pricer.Price(best.Prices.Toward(master.Duals, share), rules, master.Links);
            best = quote.Value > best.Value ? quote : best;

            var room = Math.Min(RoomAbove(best), RoughestMaster * Math.Abs(best.Value));
            master.Inaccuracy = SlackForMaster * Math.Max(slack, room / (1 + misses));
            if (master.Offer(quote.Schedules, quote.Deliveries, all: false))
            {
                master.Solve(cancellation);
                misses = 0;
            }
            else if (share > MastersOwnPrices)
            {
                break;
            }
            else
            {
                misses++;
            }
        }

        return best;

        bool IsWorthGoingOn() =>
            best.Value < cutoff && RoomAbove(best) > slack && !cancellation.IsCancellationRequested;
    }
}
