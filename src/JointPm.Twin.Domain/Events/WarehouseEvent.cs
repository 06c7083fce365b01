using JointPm.Twin.Contracts;

namespace JointPm.Twin.Domain.Events;

/// <summary>Its subject is a warehouse.</summary>
internal abstract record WarehouseEvent : DomainEvent;

[EventType(EventTypes.ShipmentDispatched, Rank = 'i')]
internal sealed record ShipmentDispatched(string Shipment, double Units) : WarehouseEvent;

/// <param name="Units">All that was dispatched, if it is left out.</param>
[EventType(EventTypes.ShipmentReceived, Rank = 'j')]
internal sealed record ShipmentReceived(string Shipment, double? Units) : WarehouseEvent;

[EventType(EventTypes.DemandRecorded, Rank = 'k')]
internal sealed record DemandRecorded(double Units) : WarehouseEvent;

/// <summary>Its subject may be the plant's own store too.</summary>
[EventType(EventTypes.StockCounted, Rank = 'l')]
internal sealed record StockCounted(double Units) : WarehouseEvent;

/// <param name="From">A day of the period that the first entries are for.</param>
[EventType(EventTypes.ForecastUpdated, Rank = 'm', Replans = true)]
internal sealed record ForecastUpdated(DateOnly From, double[] Mean, double[]? StdDev) : WarehouseEvent;
