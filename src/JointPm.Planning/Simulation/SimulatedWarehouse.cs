using JointPm.Models.Numerics;
using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using MathNet.Numerics.Distributions;

namespace JointPm.Planning.Simulation;

internal readonly record struct Shipment(string Id, double Units);

/// <summary>One warehouse of a simulated floor, or one product at one.</summary>
internal sealed class SimulatedWarehouse(Warehouse opening, int seed, int run)
{
    // By period from the next one on.
    private readonly List<List<Shipment>> _arrivals = [.. opening.InTransit.Select(OpeningArrivals)];

    // As with repairs, the mean stands in for the draw. By the first day of the period that it is for.
    private readonly Dictionary<DateOnly, double> _likelyBacklogs = [];
    private double _stock = opening.Stock;

    /// <summary>The warehouse as it stands, under its present terms.</summary>
    public Warehouse Show(Warehouse listed) =>
        listed with
        {
            Stock = _stock,
            InTransit = _arrivals.ConvertAll(UnitsOf),
        };

    /// <param name="recordedDemand">Null if it is to be drawn from the forecast.</param>
    public WarehouseFacts Run(
        Warehouse terms,
        PlanCalendar calendar,
        double shipped,
        double? recordedDemand,
        FloorReporter? reporter
    )
    {
        while (_arrivals.Count <= terms.LeadTime)
        {
            _arrivals.Add([]);
        }

        if (shipped > 0)
        {
            var shipment = new Shipment($"{calendar.Start:O}", shipped);
            _arrivals[terms.LeadTime].Add(shipment);
            reporter?.Dispatched(terms.Line, shipment);
        }

        // Nothing later can change what is there when this shipment arrives, so that period's backlog is settled now.
        _likelyBacklogs[calendar.DateOf(terms.LeadTime)] = LikelyBacklogOnArrival(terms);
        foreach (var shipment in _arrivals[0])
        {
            _stock += shipment.Units;
            reporter?.Received(terms.Line, shipment);
        }

        _arrivals.RemoveAt(0);
        var demand = recordedDemand ?? DrawDemand(terms, calendar.Start);
        _stock -= demand;
        reporter?.Demanded(terms.Line, demand);

        var wasSettled = _likelyBacklogs.Remove(calendar.Start, out var likely);
        return new WarehouseFacts(terms, shipped, demand, _stock, wasSettled && recordedDemand is null ? likely : null);
    }

    private static List<Shipment> OpeningArrivals(double units, int period) =>
        units > 0 ? [new Shipment($"opening-{period + 1}", units)] : [];

    private static double UnitsOf(List<Shipment> shipments) => shipments.Sum(shipment => shipment.Units);

    /// <summary>The normal loss function, of the stock that is expected after the lead time.</summary>
    private double LikelyBacklogOnArrival(Warehouse terms)
    {
        var inflow = Enumerable.Range(0, terms.LeadTime + 1).Sum(k => UnitsOf(_arrivals[k]) - terms.Forecast.Mean[k]);
        var stock = _stock + inflow;
        var spread = terms.Spread(first: 0, last: terms.LeadTime);
        if (spread == 0)
        {
            return Math.Max(0, -stock);
        }

        var z = stock / spread;
        return (spread * Normal.PDF(0, 1, z)) - (stock * Normal.CDF(0, 1, -z));
    }

    /// <summary>Each warehouse and period has a stream of its own, so every policy meets the same demand.</summary>
    private double DrawDemand(Warehouse terms, DateOnly start)
    {
        var draw = new RandomStream(seed, run, RandomStream.KeyOf($"{terms.Line}"), start.DayNumber).NextNormal();
        return Math.Max(0, terms.Forecast.Mean[0] + (terms.Forecast.StdDev[0] * draw));
    }
}
