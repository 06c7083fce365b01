using JointPm.Models.Inputs;
using JointPm.Planning.Precision;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Folds;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Terms;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// Sorts the shipments that have no receipt: still on their way, in the last count, or arrived since.
/// </summary>
internal sealed class TransitEvidence
{
    // With no lead time and no receipt to go by, a shipment takes this long.
    private const double HoursOfShortTrip = 12;

    // A receipt is missed once it is this late, and half a period.
    private const double LeastHoursLate = 48;

    private readonly FleetMoment _at;
    private readonly Warehouse _warehouse;
    private readonly WarehouseState _state;
    private readonly double? _usualHours;
    private readonly ILookup<Fate, Consignment> _shipments;

    /// <param name="inTransit">The state's, with any slip put right.</param>
    public TransitEvidence(
        FleetMoment at,
        Warehouse warehouse,
        WarehouseState state,
        IEnumerable<Consignment> inTransit
    )
    {
        _at = at;
        _warehouse = warehouse;
        _state = state;
        _usualHours = state.Shipping.TransitHours.MedianOrNull();
        _shipments = inTransit.ToLookup(FateOf);
    }

    private enum Fate
    {
        OnItsWay,
        InCount,
        Arrived,
    }

    public IEnumerable<Arrival> Arrivals =>
        _shipments[Fate.OnItsWay]
            .Select(sent => new Arrival(sent.DuePeriod(_warehouse.LeadTime, _at.Grid), sent.Units));

    /// <summary>Those that a receipt is still wanted for.</summary>
    public IEnumerable<Consignment> Awaited => _shipments[Fate.Arrived].Concat(_shipments[Fate.OnItsWay]);

    /// <summary>
    /// A shipment with no receipt and a receipt with no dispatch are one delivery under two names, as far as they go.
    /// </summary>
    public Correction Weigh(DateTimeOffset storeCountedAt)
    {
        var arrived = _shipments[Fate.Arrived].ToList();
        var receivedSinceCount = _state
            .EarlyReceipts.Where(early => early.Entry.Time > _state.CountedAt)
            .Sum(early => early.Entry.Units);
        var unbooked = Math.Max(0, arrived.Sum(sent => sent.Units) - receivedSinceCount);

        var unreceived = arrived
            .Concat(
                _shipments[Fate.InCount].Concat(_state.Shipping.WrittenOff).Where(sent => sent.Time > storeCountedAt)
            )
            .Sum(sent => sent.Units);
        var undispatched = Math.Max(0, _state.Shipping.UndispatchedSinceCount - unreceived);
        return new(
            Stock: unbooked,
            Store: -undispatched,
            unbooked > Tolerances.Units ? ReceiptNotBooked(arrived, unbooked) : null,
            undispatched > Tolerances.Units ? DispatchNotBooked(undispatched, storeCountedAt) : null
        );
    }

    /// <summary>Takes out what receipts have booked beyond what was sent.</summary>
    public Correction OfWrongReceipts()
    {
        if (_state.Shipping.Overbooked is not [.., var last] wrong)
        {
            return Correction.None;
        }

        var units = wrong.Sum(receipt => receipt.Units);
        var doubt = new Doubt(
            _warehouse.Id,
            DoubtKind.UnusualReceipt,
            $"{_warehouse.Line} booked a shipment twice, or at many times what was sent, on {last.Time:yyyy-MM-dd}. "
                + "Undo that receipt, or count the stock.",
            $"Only what was sent is taken to have come, which is {units:N0} units less."
        )
        {
            Count = wrong.Count,
            Events = [.. wrong.Select(receipt => receipt.Event).TakeLast(Doubt.MostEvents)],
        };
        return new(Stock: -units, Store: 0, doubt);
    }

    private Fate FateOf(Consignment sent)
    {
        var due = _at.Grid.SpanOf(sent.DuePeriod(_warehouse.LeadTime, _at.Grid));
        var expected = ExpectedAt(sent, due);
        if (expected <= _state.CountedAt && _state.Opened)
        {
            return Fate.InCount;
        }

        var isMissed = (_at.Now - expected).TotalHours > Math.Max(LeastHoursLate, due.Duration.TotalHours / 2);
        return isMissed && _at.Now >= due.End ? Fate.Arrived : Fate.OnItsWay;
    }

    private DateTimeOffset ExpectedAt(Consignment sent, PeriodSpan due)
    {
        if (sent.Id is null)
        {
            return due.Middle;
        }

        var stated = Math.Max(HoursOfShortTrip, _warehouse.LeadTime * _at.Grid.HoursPerPeriod);
        return _usualHours is { } hours
            ? sent.Time.AddHours(hours)
            : Stretch.Earlier(sent.Time.AddHours(stated), due.End);
    }

    private Doubt ReceiptNotBooked(List<Consignment> arrived, double units)
    {
        var id = _warehouse.Line;
        var names = arrived.Select(sent => sent.Id ?? "the scenario's inTransit").Distinct().ToList();
        return new(
            id.Place,
            DoubtKind.ReceiptNotBooked,
            $"{id} has booked no receipt for {Spelling.Some(names, most: 3)}, which should have come by now. "
                + $"Book what has come, or count {id.Stock}.",
            $"The {units:N0} units are taken to have arrived."
        )
        {
            Count = arrived.Count,
            Events = [.. arrived.Select(sent => sent.Event).OfType<EventName>().TakeLast(Doubt.MostEvents)],
        };
    }

    private Doubt DispatchNotBooked(double units, DateTimeOffset storeCountedAt)
    {
        var receipts = _state.EarlyReceipts.FindAll(early => early.Entry.Time >= storeCountedAt);
        return new(
            _warehouse.Id,
            DoubtKind.DispatchNotBooked,
            $"{_warehouse.Line} has received {units:N0} units of which no dispatch is on record. "
                + "Report the dispatches, or count the store.",
            "They are taken to have come from the store."
        )
        {
            Count = Math.Max(1, receipts.Count),
            Events = [.. receipts.Select(early => early.Entry.Event).TakeLast(Doubt.MostEvents)],
        };
    }
}
