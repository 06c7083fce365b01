using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// Fills the silences of a warehouse's shipments: as planned, and where there was no plan, with what it sold, as far as
/// its own stock cannot account for that.
/// </summary>
internal sealed class ShippingSilences(
    RecentPast past,
    Warehouse warehouse,
    WarehouseState state,
    SalesEvidence sales,
    DateTimeOffset storeCountedAt
)
{
    // A plant that reports its shipments and leaves out one period is more likely to have sent none in it.
    private const int LeastPeriodsOfSilence = 2;

    // Sales that were not reported may have been this many standard deviations under their forecast.
    private const double SpreadsOfSales = 2;

    private readonly PeriodGrid _grid = past.At.Grid;
    private readonly double _storeCount = past.At.Grid.PositionOf(storeCountedAt);

    // What left before this had come by the warehouse's last count.
    private readonly double _counted = past.At.Grid.PositionOf(state.CountedAt) - warehouse.LeadTime;

    /// <summary>From the store's last count to the warehouse's.</summary>
    private Extent BetweenCounts => new(_storeCount, _counted + warehouse.LeadTime);

    /// <param name="stock">The estimate without them.</param>
    public UnreportedShipments Fill(double stock, Lazy<double> safetyStock)
    {
        var open = new Extent(Math.Min(_counted, _storeCount), past.Running);
        var silences = Silences().ToList();
        var sent = silences
            .SelectMany(FlowsIn)
            .Concat(PlannedSinceLastWord(silences))
            .OrderBy(flow => flow.Time.From)
            .Where(flow => flow.Time.To > open.From && flow.Units > 0)
            .ToList();
        if (sent.Count == 0)
        {
            return UnreportedShipments.None;
        }

        var planned = Sum(sent.FindAll(flow => flow.IsPlanned));
        var needed = Needed(sent.FindAll(flow => !flow.IsPlanned), stock + planned.Arrived, safetyStock);
        var beyondPlan = UnreportedShipments.None with { Drawn = FoundBeyond(sent) };
        return planned.Plus(needed).Plus(beyondPlan) with
        {
            Since = (int)Math.Floor(Math.Max(open.From, sent[0].Time.From)),
            Periods = (int)Math.Ceiling(sent.Sum(flow => flow.Time.Within(open.From, open.To).Length)),
            AreAsPlanned = needed.Units + beyondPlan.Units == 0,
        };
    }

    /// <summary>What the warehouse's counts show to have come with no report, since the store's last count.</summary>
    private double Found() => state.Shipping.FoundSinceCount + sales.AssumedIn(BetweenCounts);

    /// <summary>A count that finds far more than the plan sent shows that more left the store.</summary>
    private double FoundBeyond(List<Flow> sent)
    {
        if (!sent.Exists(flow => flow.IsPlanned && flow.Within(_storeCount, _counted) > 0))
        {
            return 0;
        }

        var explained = sent.Sum(flow => flow.Within(_storeCount, _counted));
        return Math.Max(0, Found() - explained - (SpreadsOfSales * sales.SpreadOfAssumedIn(BetweenCounts)));
    }

    /// <summary>
    /// Of what was sold with no plan: as much as a count has found, and as keeps the stock above 0 since.
    /// </summary>
    private UnreportedShipments Needed(List<Flow> sold, double stock, Lazy<double> safetyStock)
    {
        var all = Sum(sold);
        var beforeCount = sold.Sum(flow => flow.Within(_storeCount, _counted));
        var borneOut = Math.Clamp(Found(), 0, beforeCount);
        if (!Stocks.IsBacklog(stock))
        {
            return UnreportedShipments.None with { Drawn = borneOut };
        }

        var surplus = Math.Clamp(stock + all.Arrived - safetyStock.Value, 0, all.Arrived);
        return all with
        {
            Arrived = all.Arrived - surplus,
            Drawn = borneOut + Math.Max(0, all.Drawn - beforeCount - surplus),
        };
    }

    private UnreportedShipments Sum(List<Flow> sent)
    {
        var firstOnItsWay = past.Running - warehouse.LeadTime;
        var onTheirWay = Enumerable
            .Range(firstOnItsWay, warehouse.LeadTime)
            .Select(period => new Arrival(period + warehouse.LeadTime, Between(period, period + 1)));
        return new(
            Arrived: Between(_counted, firstOnItsWay),
            [.. onTheirWay],
            Drawn: Between(_storeCount, past.Running)
        );

        double Between(double from, double to) => sent.Sum(flow => flow.Within(from, to));
    }

    /// <summary>Whole periods, all finished.</summary>
    private IEnumerable<(int First, int End)> Silences()
    {
        var opening = _grid.FirstPeriodFrom(past.At.Terms.OpeningOf(warehouse.Line));
        if (state.Shipping.SilencesUntil(past.At.Now, _grid.HoursPerPeriod) is not { } gaps)
        {
            return [(opening, past.Running)];
        }

        return gaps.Select(gap => (First: Math.Max(opening, _grid.PeriodOf(gap.From) + 1), End: _grid.PeriodOf(gap.To)))
            .Where(silence => silence.End - silence.First >= LeastPeriodsOfSilence);
    }

    private IEnumerable<Flow> FlowsIn((int First, int End) silence)
    {
        var unplannedFrom = silence.First;
        for (var period = Math.Max(silence.First, past.Running - PlanTrail.MostPeriods); period < silence.End; period++)
        {
            if (PlannedIn(period) is { } planned)
            {
                yield return AsSold(new(unplannedFrom, period));
                yield return planned;
                unplannedFrom = period + 1;
            }
        }

        yield return AsSold(new(unplannedFrom, silence.End));
    }

    /// <summary>
    /// A warehouse that has sent no word at all is taken to have sold, so it is taken to have been supplied too, even
    /// before its shipments count as silent.
    /// </summary>
    private IEnumerable<Flow> PlannedSinceLastWord(List<(int First, int End)> silences)
    {
        var first = Math.Max(_grid.PeriodOf(state.LastHeard()) + 1, past.Running - PlanTrail.MostPeriods);
        return Enumerable
            .Range(first, Math.Max(0, past.Running - first))
            .Where(period => !silences.Exists(silence => period >= silence.First && period < silence.End))
            .Select(PlannedIn)
            .OfType<Flow>();
    }

    private Flow? PlannedIn(int period) =>
        past.Trail.Periods.GetValueOrDefault(period)?.Warehouses.GetValueOrDefault(warehouse.Id) is { } planned
            ? new Flow(new(period, period + 1), planned.UnitsOf(warehouse.Product), IsPlanned: true)
            : null;

    private Flow AsSold(Extent time) => new(time, time.Length > 0 ? sales.SoldIn(time) : 0, IsPlanned: false);

    /// <summary>Units that left the store evenly over some time.</summary>
    private readonly record struct Flow(Extent Time, double Units, bool IsPlanned)
    {
        public double Within(double from, double to) => Units * Time.ShareWithin(from, to);
    }
}
