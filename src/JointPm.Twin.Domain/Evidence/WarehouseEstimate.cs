using JointPm.Planning.Rules;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Domain.Doubts;
using JointPm.Twin.Domain.Sales;
using JointPm.Twin.Domain.Warehouses;

namespace JointPm.Twin.Domain.Evidence;

/// <summary>
/// A warehouse, or one product at it, as the twin believes it to be: what was reported, put right and filled in.
/// </summary>
internal sealed record WarehouseEstimate
{
    // Fewer missing shipments than this share of a period's demand are within the error of a count.
    private const double LeastShareOfDemand = 0.25;

    private readonly RecentPast _past;
    private readonly SalesEvidence _sales;
    private readonly TransitEvidence _transit;
    private readonly List<Correction> _corrections;
    private readonly double _unreportedSales;

    /// <param name="storeStock">As reported. Null if it has not been read: see <see cref="DependsOnStore"/>.</param>
    public WarehouseEstimate(
        RecentPast past,
        Warehouse warehouse,
        WarehouseState state,
        StoreState store,
        double? storeStock
    )
    {
        var at = past.At;
        _past = past;
        Warehouse = warehouse;
        State = state;
        Demand = new DemandOutlook(at, warehouse.Line, state);

        var wrong = WrongDispatch.Find(warehouse, state, new(UsualDemand), storeStock);
        _sales = new SalesEvidence(at, warehouse.Line, state, Demand);
        _transit = new TransitEvidence(
            at,
            warehouse,
            state,
            state.InTransit.Select(sent => wrong?.PutRight(sent) ?? sent)
        );
        _corrections =
        [
            _sales.OfReports(),
            _transit.Weigh(store.CountedAt),
            _transit.OfWrongReceipts(),
            wrong?.Weigh(warehouse.Line, state) ?? Correction.None,
        ];
        _unreportedSales = _sales.Unreported;
        Shipments = new ShippingSilences(past, warehouse, state, _sales, store.CountedAt).Fill(
            Corrected - _unreportedSales,
            new(SafetyStock)
        );
        DependsOnStore = wrong is not null || Shipments.Drawn > 0;
    }

    public Warehouse Warehouse { get; }

    public WarehouseState State { get; }

    public DemandOutlook Demand { get; }

    /// <summary>Whether it holds something that only the whole fleet's balance can weigh.</summary>
    public bool DependsOnStore { get; }

    public UnreportedShipments Shipments { get; private init; }

    /// <summary>
    /// What the running period has sold and not reported is not taken off: see <see cref="ShareToCome"/>.
    /// </summary>
    public double Stock => Corrected + Shipments.Arrived - AssumedSales;

    public IEnumerable<Arrival> Arrivals =>
        _transit.Arrivals.Concat(Shipments.OnTheirWay.Where(arrival => arrival.Units > 0));

    /// <summary>What putting its reports right adds to the store.</summary>
    public double StoreCorrection => _corrections.Sum(correction => correction.Store);

    /// <inheritdoc cref="SalesToCome.Share"/>
    public double ShareToCome => new SalesToCome(_past.At, State, Demand).Share();

    private double Corrected => State.Stock + _corrections.Sum(correction => correction.Stock);

    /// <summary>A backlog that nobody has reported is not assumed.</summary>
    private double AssumedSales => Math.Clamp(Corrected + Shipments.Arrived, 0, _unreportedSales);

    public double SafetyStock()
    {
        var forecast = Demand.From(Math.Max(0, _past.Running), Warehouse.LeadTime + 1);
        return (Warehouse with { Demand = forecast }).SafetyStock(Warehouse.LeadTime, _past.At.Stated);
    }

    /// <summary>The demand that reports speak for, and the demand that is assumed beside it.</summary>
    public (double Reported, double Assumed) DemandIn(int period)
    {
        var time = new Extent(period, period + 1);
        var assumed = _sales.AssumedIn(time);
        return (_sales.SoldIn(time) - assumed, assumed);
    }

    /// <inheritdoc cref="UnreportedShipments.Believing"/>
    public WarehouseEstimate Believing(double shareDrawn) => this with { Shipments = Shipments.Believing(shareDrawn) };

    public IEnumerable<Doubt> Doubts() =>
        _corrections
            .SelectMany(correction => correction.Doubts)
            .Append(_sales.Silence(AssumedSales))
            .Append(ShipmentsNotReported())
            .Append(UnusualCounts.OfWarehouse(Warehouse.Line, State, new(UsualDemand)))
            .OfType<Doubt>()
            .DistinctBy(doubt => doubt.Kind)
            .Select(doubt => doubt.About(Warehouse.Line));

    private double UsualDemand() => Demand.From(Math.Max(0, _past.Running), periods: 1).Mean[0];

    private Doubt? ShipmentsNotReported()
    {
        if (Shipments.Units < 1 || Shipments.Units < LeastShareOfDemand * UsualDemand())
        {
            return null;
        }

        var id = Warehouse.Line;
        return new(
            id.Place,
            DoubtKind.ShipmentsNotReported,
            $"Shipments to {id} are missing from {_past.At.Grid.DateOf(Shipments.Since):O} on. "
                + $"Report them, or count both {id.Stock} and the store.",
            $"It is taken to have been sent {Shipments.Units:N0} units, "
                + (Shipments.AreAsPlanned ? "as planned." : "to cover its sales.")
        )
        {
            Count = Shipments.Periods,
            Events = State.Shipping.LastReport is { } last ? [last] : [],
        };
    }
}
