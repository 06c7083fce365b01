using JointPm.Models.Inputs;
using JointPm.Planning.Scenarios;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Its subject is a warehouse.</summary>
internal abstract record WarehouseEvent(string? Product) : DomainEvent, IOfProduct;

[EventType(EventTypes.ShipmentDispatched, Rank = 'i')]
internal sealed record ShipmentDispatched(string Shipment, double Units, [Added] string? Product)
    : WarehouseEvent(Product);

/// <param name="Units">All that is still on its way, if it is left out.</param>
/// <param name="Partial">Whether the rest is still to come.</param>
[EventType(EventTypes.ShipmentReceived, Rank = 'j')]
internal sealed record ShipmentReceived(string Shipment, double? Units, [Added] bool? Partial, [Added] string? Product)
    : WarehouseEvent(Product)
{
    public override InputProblem? Objection =>
        Partial is true && Units is null ? new("data.partial", "needs units beside it; say how many came") : null;
}

/// <param name="From">The start of the time that it covers.</param>
/// <param name="LostUnits">Those that were asked for and turned away.</param>
/// <param name="StockOut">Whether more was wanted, and nobody knows how much.</param>
[EventType(EventTypes.DemandRecorded, Rank = 'k')]
internal sealed record DemandRecorded(
    double Units,
    [Added] DateOrTime? From,
    [Added] double? LostUnits,
    [Added] bool? StockOut,
    [Added] string? Product
) : WarehouseEvent(Product)
{
    public override InputProblem? Objection => From?.ObjectionAsStartOf(this);
}

[EventType(EventTypes.DemandReturned, Rank = 'o', FoldsWith = 'k')]
internal sealed record DemandReturned(double Units, [Added] string? Product) : WarehouseEvent(Product);

/// <summary>Its subject may be the plant's own store too.</summary>
/// <param name="Owed">A warehouse's backlog.</param>
[EventType(EventTypes.StockCounted, Rank = 'l', Replans = true)]
internal sealed record StockCounted(double Units, [Added] double? Owed, [Added] string? Product)
    : WarehouseEvent(Product)
{
    public override InputProblem? Objection =>
        Subject == Store.Id && Owed > 0
            ? new("data.owed", "is a warehouse's backlog, and the store has none; count it at the warehouse")
            : null;
}

/// <param name="From">A day of the period that the first entries are for.</param>
/// <param name="Until">A day of the last period that it is for.</param>
[EventType(EventTypes.ForecastUpdated, Rank = 'm', Replans = true)]
internal sealed record ForecastUpdated(
    DateOnly From,
    double[] Mean,
    double[]? StdDev,
    [Added] DateOnly? Until,
    [Added] string? Product
) : WarehouseEvent(Product)
{
    public override InputProblem? Objection =>
        Until < From
            ? new("data.until", "is before data.from; give a day of the last period that the forecast is for")
            : null;
}
