namespace JointPm.Twin.Grains;

/// <summary>What each event does to a warehouse.</summary>
internal sealed class WarehouseFold : IFold<WarehouseState>
{
    private const int MostEarlyReceipts = 100;

    private readonly string _id;
    private readonly Opening _opening;
    private readonly PlanCalendar _calendar;
    private readonly Periods _periods;

    public WarehouseFold(string id, FleetTerms terms)
    {
        var first = terms.Revisions.Find(revision => revision.Warehouses.ContainsKey(id))!;
        var (warehouse, calendar, time) = (first.Warehouses[id], first.Scenario.Calendar, terms.OpeningOf(first));
        var due = warehouse.InTransit.Select((units, k) => new Consignment(null, units, calendar.StartOf(calendar.Grid.FirstPeriodFrom(time) + k)));
        (_id, _calendar, _periods) = (id, terms.Current.Calendar, Periods.Of(terms.Current.Calendar));
        _opening = new Opening(time, warehouse.Stock, [.. due.Where(consignment => consignment.Units > 0)]);
    }

    public IReadOnlyList<string> Streams => [_id, Store.Id];

    public object Basis => new { _opening, _periods };

    public WarehouseState Initial => Open(new WarehouseState());

    public WarehouseState At(WarehouseState state, DateTimeOffset time) => state.Opened || time < _opening.Time ? state : Open(state) with { Opened = true };

    public WarehouseState Apply(WarehouseState state, FleetEvent e, EventData data)
    {
        if (e.Subject == Store.Id)
        {
            return state with { DrawnSinceCount = 0 };
        }

        var (period, units) = (_periods.At(e.Time), data.Units ?? 0);
        (WarehouseState? After, string? Oddness) result = e.Type switch
        {
            EventTypes.ShipmentDispatched => Dispatched(state with { DrawnSinceCount = state.DrawnSinceCount + units }, new Consignment(data.Shipment, units, e.Time)),
            EventTypes.ShipmentReceived => Received(state, data.Shipment!, data.Units, e.Time),
            EventTypes.DemandRecorded => (state with { Stock = state.Stock - units, Served = state.Served + Math.Clamp(state.Stock, 0, units) }, null),
            EventTypes.StockCounted => (state with { Stock = units }, null),
            EventTypes.ForecastUpdated => (Forecast(state, new ForecastUpdate(e.Time, _calendar.PeriodOf(data.From!.Value), data.Mean!, data.StdDev), period), null),
            _ => (null, null),
        };
        if (result.After is not { } after)
        {
            return state;
        }

        var continues = state.Periods is [.., var last] && last.Period == period;
        var tally = continues ? state.Periods[^1] : new PeriodTally(period);
        tally = tally with
        {
            Demand = e.Type == EventTypes.DemandRecorded ? (tally.Demand ?? 0) + units : tally.Demand,
            Dispatched = tally.Dispatched + (e.Type == EventTypes.ShipmentDispatched ? units : 0),
            Stock = after.Stock,
        };
        var early = state.Opened || e.Type == EventTypes.ForecastUpdated ? null : "it is dated before the scenario's opening state, which overrides its effect on stock";
        return after with
        {
            Periods = continues ? state.Periods.SetItem(state.Periods.Count - 1, tally) : state.Periods.Add(tally),
            Oddities = state.Oddities.With(e, early ?? result.Oddness),
        };
    }

    private static (WarehouseState, string?) Dispatched(WarehouseState state, Consignment sent)
    {
        if (state.EarlyReceipts.Find(receipt => receipt.Id == sent.Id) is { } early)
        {
            return (state with { EarlyReceipts = state.EarlyReceipts.Remove(early), Stock = state.Stock + (early.HadUnits ? 0 : sent.Units) }, null);
        }

        return state.InTransit.Find(other => other.Id == sent.Id) is { } same
            ? (state with { InTransit = state.InTransit.Replace(same, same with { Units = same.Units + sent.Units }) }, $"shipment {sent.Id} was dispatched again while in transit")
            : (state with { InTransit = state.InTransit.Add(sent) }, null);
    }

    private static (WarehouseState, string?) Received(WarehouseState state, string id, double? units, DateTimeOffset time)
    {
        if (state.InTransit.Find(sent => sent.Id == id) is { } sent)
        {
            var received = units ?? sent.Units;
            return (state with { Stock = state.Stock + received, InTransit = state.InTransit.Remove(sent) },
                Math.Abs(received - sent.Units) < 1e-6 ? null : $"shipment {id} left with {sent.Units} units and came with {received}");
        }

        // The scenario's opening transit has no ids, so a receipt with no dispatch is taken to be what was due of that.
        var (transit, unexplained) = (state.InTransit, units ?? 0);
        while (unexplained > 0 && transit is [{ Id: null } due, ..] && due.Time <= time)
        {
            transit = due.Units > unexplained + 1e-6 ? transit.SetItem(0, due with { Units = due.Units - unexplained }) : transit.RemoveAt(0);
            unexplained -= due.Units;
        }

        var explained = units > 0 && unexplained < 1e-6;
        return (state with
        {
            Stock = state.Stock + (units ?? 0),
            InTransit = transit,
            EarlyReceipts = explained ? state.EarlyReceipts : [.. state.EarlyReceipts.TakeLast(MostEarlyReceipts - 1), new EarlyReceipt(id, units is not null)],
        }, explained ? null : $"shipment {id} was received with no dispatch");
    }

    /// <summary>Keeps of the last update only what the new one leaves standing, and what was forecast for periods that have begun.</summary>
    private static WarehouseState Forecast(WarehouseState state, ForecastUpdate update, int period)
    {
        var forecasts = state.Forecasts;
        if (forecasts is [.., var last])
        {
            var kept = Math.Max(1, Math.Max(update.From, period + 1) - last.From);
            forecasts = forecasts.SetItem(forecasts.Count - 1, last with
            {
                Mean = [.. last.Mean.Take(kept)],
                StdDev = update.StdDev is null ? last.StdDev : last.StdDev?.Take(kept).ToArray(),
            });
        }

        return state with { Forecasts = forecasts.Add(update) };
    }

    private WarehouseState Open(WarehouseState state) => state with { Stock = _opening.Stock, InTransit = [.. _opening.InTransit], EarlyReceipts = [], DrawnSinceCount = 0 };

    private sealed record Opening(DateTimeOffset Time, double Stock, Consignment[] InTransit);
}
