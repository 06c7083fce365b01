using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Events;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Terms;

namespace JointPm.Twin.Domain.Warehouses;

/// <summary>What each event does to one product at a warehouse, which may be the only one.</summary>
internal sealed class LineFold(LineId line, FleetTerms terms)
{
    private const string BeforeOpening =
        "it is dated before the scenario's opening state, which overrides its effect on stock";

    private readonly Opening _opening = OpeningOf(line, terms);
    private readonly PeriodCursor _periods = new(terms.Grid);

    private readonly Forecasts _forecasts = new(terms);
    private readonly Transit _transit = new(terms.Grid, LeadTimeOf(line.Place, terms));

    public object Basis =>
        new
        {
            _opening,
            _periods,
            _transit.LeadTime,
            _forecasts.Calendars,
        };

    public DateTimeOffset OpensAt => _opening.Time;

    public Transit Transit => _transit;

    public WarehouseState Initial => Open(new WarehouseState());

    public WarehouseState At(WarehouseState state, DateTimeOffset time) =>
        state.Opened || time < _opening.Time ? state : Open(state) with { Opened = true };

    public WarehouseState Apply(WarehouseState state, DomainEvent e) =>
        e switch
        {
            { Subject: Store.Id } => state with { DrawnSinceCount = 0, Shipping = state.Shipping.StoreCounted() },
            WarehouseEvent own => Tallied(FlaggedIfEarly(state, After(state, own), own), own),
            _ => state,
        };

    private static Opening OpeningOf(LineId line, FleetTerms terms)
    {
        if (terms.FirstToList(line) is not { } first)
        {
            return new Opening(terms.Opening, Stock: 0, InTransit: []);
        }

        var warehouse = terms.Products.LineIn(first, line)!;
        var grid = first.Scenario.Calendar.Grid;
        var time = terms.OpeningOf(first);
        var due = warehouse.InTransit.Select(
            (units, k) => new Consignment(Id: null, units, grid.StartOf(grid.FirstPeriodFrom(time) + k))
        );
        return new Opening(time, warehouse.Stock, [.. due.Where(consignment => consignment.Units > 0)]);
    }

    private static int LeadTimeOf(string id, FleetTerms terms) =>
        (
            terms.Newest.Warehouses.GetValueOrDefault(id)
            ?? terms.Revisions.FindLast(revision => revision.Warehouses.ContainsKey(id))!.Warehouses[id]
        ).LeadTime;

    private static WarehouseState Returned(WarehouseState state, DemandReturned e) =>
        state with
        {
            Stock = state.Stock + e.Units,
            LargestReturn = state.LargestReturn?.Units >= e.Units ? state.LargestReturn : Entry.Of(e, e.Units),
        };

    private static WarehouseState CountedAs(WarehouseState state, double stock, DateTimeOffset time) =>
        state with
        {
            Stock = stock,
            CountedAt = time,
            SoldBeforeCount = 0,
            LargestReturn = null,
            LastCount = null,
            StockBeforeCount = state.Stock,
            Shipping = state.Shipping with
            {
                FoundSinceCount = state.Shipping.FoundSinceCount + stock - state.Stock,
                Overbooked = [],
            },
        };

    /// <summary>Being dated before the opening outranks whatever else was odd about an event.</summary>
    private static WarehouseState FlaggedIfEarly(WarehouseState before, WarehouseState after, WarehouseEvent e) =>
        before.Opened || e is ForecastUpdated
            ? after
            : after with
            {
                Oddities = before.Oddities.With(e, BeforeOpening),
            };

    private WarehouseState After(WarehouseState state, WarehouseEvent e) =>
        e switch
        {
            ShipmentDispatched dispatch => _transit.Dispatched(state, dispatch),
            ShipmentReceived receipt => _transit.Received(state, receipt),
            DemandRecorded demand => Demanded(state, demand),
            DemandReturned returned => Returned(state, returned),
            StockCounted count => _transit.Counted(
                CountedAs(state, count.Units - (count.Owed ?? 0), e.Time) with
                {
                    LastCount = Entry.Of(e, count.Units),
                }
            ),
            ForecastUpdated forecast => state with { Forecasts = _forecasts.After(state.Forecasts, forecast) },
            _ => state,
        };

    private WarehouseState Demanded(WarehouseState state, DemandRecorded e)
    {
        var covered = new Stretch(_periods.StartOf(e.From, e) ?? e.Time, e.Time);
        var shareBeforeCount = covered.IsEmpty ? 0 : 1 - covered.ShareAfter(state.CountedAt);
        return state with
        {
            Stock = state.Stock - e.Units,
            Served = state.Served + Math.Clamp(state.Stock, 0, e.Units),
            SoldBeforeCount = state.SoldBeforeCount + (shareBeforeCount * e.Units),
            LastSale = Entry.Of(e, e.Units),
        };
    }

    /// <summary>Adds the event, and the stock that it leaves, to its period's tally.</summary>
    private WarehouseState Tallied(WarehouseState state, WarehouseEvent e)
    {
        var period = _periods.PeriodOf(e.Time);
        var tallies =
            state.Periods is [.., var last] && last.Period == period
                ? state.Periods
                : state.Periods.Add(new PeriodTally(period));
        var tally = tallies[^1] with { Stock = state.Stock };
        tally = e switch
        {
            DemandRecorded demand => tally with { Sales = SalesTally.After(tallies, demand, _periods) },
            DemandReturned returned => tally with { Returned = tally.Returned + returned.Units },
            ShipmentDispatched dispatch => tally with { Dispatched = tally.Dispatched + dispatch.Units },
            _ => tally,
        };
        return state with { Periods = tallies.SetItem(tallies.Count - 1, tally) };
    }

    private WarehouseState Open(WarehouseState state) =>
        CountedAs(state, _opening.Stock, _opening.Time) with
        {
            Shipping = state.Shipping.StoreCounted() with { WrittenOff = [], Gaps = [], Largest = null },
            InTransit = [.. _opening.InTransit],
            EarlyReceipts = [],
            DrawnSinceCount = 0,
        };

    private sealed record Opening(DateTimeOffset Time, double Stock, Consignment[] InTransit);
}
