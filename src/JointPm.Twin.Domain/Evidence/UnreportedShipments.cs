using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Plans;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>What is taken to have been sent to a warehouse while no shipment was reported.</summary>
/// <param name="Arrived">Since its last count.</param>
/// <param name="Drawn">From the store, since the last count of that.</param>
internal sealed record UnreportedShipments(double Arrived, IReadOnlyList<Arrival> OnTheirWay, double Drawn)
{
    public static UnreportedShipments None { get; } = new(0, [], 0);

    /// <summary>The period in which the first left.</summary>
    public int Since { get; init; }

    public int Periods { get; init; }

    public bool AreAsPlanned { get; init; }

    public double Units => Math.Max(Drawn, Arrived + OnTheirWay.Sum(arrival => arrival.Units));

    /// <summary>What the store did not have was not sent.</summary>
    public UnreportedShipments Believing(double shareDrawn)
    {
        var share = Units > 0 ? 1 - ((1 - shareDrawn) * Drawn / Units) : 1;
        return this with
        {
            Arrived = share * Arrived,
            OnTheirWay = [.. OnTheirWay.Select(arrival => arrival with { Units = share * arrival.Units })],
            Drawn = shareDrawn * Drawn,
        };
    }
}

/// <summary>
/// Fills the silences of a warehouse's shipments: as planned, and where there was no plan, with what it sold, as far as
/// its own stock cannot account for that.
/// </summary>
internal sealed class ShippingSilences(RecentPast past, Warehouse warehouse, WarehouseState state, SalesEvidence sales)
{
    // A plant that reports its shipments and leaves out one period is more likely to have sent none in it.
    private const int LeastPeriodsOfSilence = 2;

    private readonly PeriodGrid _grid = past.At.Grid;

    /// <param name="stock">The estimate without them.</param>
    public UnreportedShipments Fill(double stock, Lazy<double> safetyStock, DateTimeOffset storeCountedAt)
    {
        var count = _grid.PositionOf(state.CountedAt);
        var storeCount = _grid.PositionOf(storeCountedAt);
        var settled = Math.Min(count - warehouse.LeadTime, storeCount);
        var sent = Silences().SelectMany(FlowsIn).Where(flow => flow.Time.To > settled && flow.Units > 0).ToList();
        if (sent.Count == 0)
        {
            return UnreportedShipments.None;
        }

        var without = stock + sent.Where(flow => flow.IsPlanned).Sum(ArrivedOf);
        var guessed = sent.Where(flow => !flow.IsPlanned).Sum(ArrivedOf);
        var isNeeded = Stocks.IsBacklog(without);
        var surplus = isNeeded ? Math.Clamp(without + guessed - safetyStock.Value, 0, guessed) : guessed;
        var counting = isNeeded
            ? sent
            : sent.ConvertAll(flow => flow.IsPlanned ? flow : flow.Until(count - warehouse.LeadTime));
        var drawn = counting.Sum(flow => flow.Within(storeCount, past.Running));
        return new(
            Arrived: sent.Sum(ArrivedOf) - surplus,
            OnTheirWay:
            [
                .. Enumerable.Range(past.Running, warehouse.LeadTime).Select(period => ArrivalIn(period, counting)),
            ],
            Drawn: Math.Max(0, isNeeded ? drawn - surplus : drawn)
        )
        {
            Since = (int)Math.Floor(Math.Max(settled, sent[0].Time.From)),
            Periods = (int)Math.Ceiling(sent.Sum(flow => flow.Time.Within(settled, past.Running).Length)),
            AreAsPlanned = sent.TrueForAll(flow => flow.IsPlanned),
        };

        double ArrivedOf(Flow flow) => flow.Within(count - warehouse.LeadTime, past.Running - warehouse.LeadTime);
    }

    private Arrival ArrivalIn(int period, List<Flow> sent) =>
        new(period, sent.Sum(flow => flow.Within(period - warehouse.LeadTime, period - warehouse.LeadTime + 1)));

    /// <summary>Whole periods, all finished.</summary>
    private IEnumerable<(int First, int End)> Silences()
    {
        var opening = _grid.FirstPeriodFrom(past.At.Terms.OpeningOfWarehouse(warehouse.Id));
        if (state.Shipping.Rhythm is not { } rhythm)
        {
            return [(opening, past.Running)];
        }

        var now = past.At.Now;
        var gaps = rhythm.IsSilentAt(now, _grid.HoursPerPeriod)
            ? state.Shipping.Gaps.Add(new(rhythm.Last, now))
            : state.Shipping.Gaps;
        return gaps.Select(gap => (First: Math.Max(opening, _grid.PeriodOf(gap.From) + 1), End: _grid.PeriodOf(gap.To)))
            .Where(silence => silence.End - silence.First >= LeastPeriodsOfSilence);
    }

    private IEnumerable<Flow> FlowsIn((int First, int End) silence)
    {
        var unplannedFrom = silence.First;
        for (var period = Math.Max(silence.First, past.Running - PlanTrail.MostPeriods); period < silence.End; period++)
        {
            if (
                past.Trail.Periods.GetValueOrDefault(period)?.Shipments.TryGetValue(warehouse.Id, out var units) is true
            )
            {
                yield return AsSold(new(unplannedFrom, period));
                yield return new Flow(new(period, period + 1), units, IsPlanned: true);
                unplannedFrom = period + 1;
            }
        }

        yield return AsSold(new(unplannedFrom, silence.End));
    }

    private Flow AsSold(Extent time) => new(time, time.Length > 0 ? sales.SoldIn(time) : 0, IsPlanned: false);

    /// <summary>Units that left the store evenly over some time.</summary>
    private readonly record struct Flow(Extent Time, double Units, bool IsPlanned)
    {
        public double Within(double from, double to) => Units * Time.ShareWithin(from, to);

        public Flow Until(double end) =>
            this with
            {
                Time = Time.Within(Time.From, end),
                Units = Within(Time.From, end),
            };
    }
}
