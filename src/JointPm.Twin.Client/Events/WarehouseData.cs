using JointPm.Twin.Contracts;

namespace JointPm.Twin.Client.Events;

/// <summary>Its subject is a warehouse.</summary>
public abstract class WarehouseData : EventData
{
    private protected WarehouseData(string type)
        : base(type) { }

    /// <summary>Needed in a fleet that has several.</summary>
    public string? Product { get; init; }
}

/// <summary>Units leave the store for it.</summary>
public sealed class ShipmentDispatched() : WarehouseData(EventTypes.ShipmentDispatched)
{
    public required string Shipment { get; init; }

    public required double Units { get; init; }
}

/// <summary>They reach its stock.</summary>
public sealed class ShipmentReceived() : WarehouseData(EventTypes.ShipmentReceived)
{
    public required string Shipment { get; init; }

    /// <summary>All that is still on its way, if it is left out.</summary>
    public double? Units { get; init; }

    /// <summary>Whether the rest is still to come.</summary>
    public bool? Partial { get; init; }
}

/// <summary>Its stock falls.</summary>
public sealed class DemandRecorded() : WarehouseData(EventTypes.DemandRecorded)
{
    public required double Units { get; init; }

    /// <summary>The start of the time that it covers.</summary>
    public DateTimeOffset? From { get; init; }

    /// <summary>Those that were asked for and turned away.</summary>
    public double? LostUnits { get; init; }

    /// <summary>Whether more was wanted, and nobody knows how much.</summary>
    public bool? StockOut { get; init; }
}

/// <summary>Its stock rises, and its demand falls.</summary>
public sealed class DemandReturned() : WarehouseData(EventTypes.DemandReturned)
{
    public required double Units { get; init; }
}

/// <summary>Its subject may be <c>store</c> too.</summary>
public sealed class StockCounted() : WarehouseData(EventTypes.StockCounted)
{
    public required double Units { get; init; }

    /// <summary>A warehouse's backlog.</summary>
    public double? Owed { get; init; }
}

/// <summary>Replaces its forecast, with an entry for each period.</summary>
public sealed class ForecastUpdated() : WarehouseData(EventTypes.ForecastUpdated)
{
    /// <summary>A day of the period that the first entries are for.</summary>
    public required DateOnly From { get; init; }

    public required IReadOnlyList<double> Mean { get; init; }

    public IReadOnlyList<double>? StdDev { get; init; }

    /// <summary>A day of the last period that it is for.</summary>
    public DateOnly? Until { get; init; }
}
