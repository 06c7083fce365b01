using JointPm.Models.Inputs;
using JointPm.Planning.Simulation;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Evidence;

namespace JointPm.Twin.Domain.Replays;

/// <summary>How much of a replayed past is not on record, in units.</summary>
/// <param name="Volume">What was sold or what was made, whichever is more.</param>
/// <param name="AssumedDemand">By warehouse, where there is any.</param>
/// <param name="Unexplained">
/// What the stocks gained beyond what was made less what was sold. Negative for a loss.
/// </param>
/// <param name="Doubts">Those that still hold at the end.</param>
internal sealed record HistoryGaps(
    double Volume,
    double Demand,
    IReadOnlyDictionary<string, double> AssumedDemand,
    double Unexplained,
    IReadOnlyList<Doubt> Doubts
)
{
    // Counts differ from the books by this share of the volume in any plant.
    private const double UsualUnexplained = 0.02;

    /// <summary>Unreported sales show twice, as assumed demand and as lost stock, so the larger counts.</summary>
    public double Missing => Math.Max(AssumedDemand.Values.Sum(), Math.Abs(Unexplained));

    /// <summary>In the store, in the warehouses and on the way.</summary>
    public static double AllStock(FleetEstimate estimate) =>
        estimate.StoreStock
        + estimate.Lines.Sum(warehouse => warehouse.Stock + warehouse.Arrivals.Sum(arrival => arrival.Units));

    /// <param name="first">The first of the periods.</param>
    public static HistoryGaps Of(PeriodFacts[] actual, int first, double openingStock, FleetEstimate end)
    {
        var periods = Enumerable.Range(first, actual.Length);
        var made = actual.Sum(period => period.Machines.Sum(machine => machine.Units));
        var demand = actual.Sum(period => period.Warehouses.Sum(warehouse => warehouse.Demand));
        var turnedAway = end
            .Lines.SelectMany(warehouse => warehouse.State.Periods)
            .Where(tally => tally.Period >= first)
            .Sum(tally => tally.Sales?.Wanted - tally.Sales?.Sold ?? 0);
        var assumed = end
            .Lines.Select(line =>
                KeyValuePair.Create($"{line.Warehouse.Line}", periods.Sum(period => line.DemandIn(period).Assumed))
            )
            .Where(entry => entry.Value >= 1);
        return new HistoryGaps(
            Math.Max(made, demand),
            demand,
            new OrderedDictionary<string, double>(assumed.DistinctBy(entry => entry.Key)),
            Unexplained: AllStock(end) - openingStock - (made - demand + turnedAway),
            end.Doubts(strays: [])
        );
    }

    public IEnumerable<string> InWords()
    {
        if (Demand == 0)
        {
            yield return "No sales are on record for these periods, and there is no forecast to stand in for them.";
        }

        if (AssumedDemand.Count > 0)
        {
            yield return $"Sales are missing for {Spelling.Some([.. AssumedDemand.Keys])}. "
                + $"Of the {Demand:N0} units of demand that both sides meet, "
                + $"{AssumedDemand.Values.Sum():N0} are assumed.";
        }

        if (Math.Abs(Unexplained) > Math.Max(1, UsualUnexplained * Volume))
        {
            yield return $"The stocks end {Math.Abs(Unexplained):N0} units {(Unexplained > 0 ? "above" : "below")} "
                + "what the reported production and sales lead to, so some of those are missing or wrong.";
        }

        foreach (var doubt in Doubt.AsWarnings(Doubts, shock: null))
        {
            yield return doubt;
        }
    }
}
