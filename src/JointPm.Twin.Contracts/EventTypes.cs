namespace JointPm.Twin.Contracts;

/// <summary>The types of event that a fleet takes.</summary>
public static class EventTypes
{
    public const string MachineLeased = "jointpm.machine.leased";
    public const string MachineReturned = "jointpm.machine.returned";
    public const string MachineProduced = "jointpm.machine.produced";
    public const string MachineFailed = "jointpm.machine.failed";
    public const string MachineRepaired = "jointpm.machine.repaired";
    public const string MachineServiced = "jointpm.machine.serviced";
    public const string LeaseOrdered = "jointpm.lease.ordered";
    public const string LeaseNoticeGiven = "jointpm.lease.noticeGiven";
    public const string LeaseCancelled = "jointpm.lease.cancelled";
    public const string ToolFailed = "jointpm.tool.failed";
    public const string ToolReplaced = "jointpm.tool.replaced";
    public const string ShipmentDispatched = "jointpm.shipment.dispatched";
    public const string ShipmentReceived = "jointpm.shipment.received";
    public const string DemandRecorded = "jointpm.demand.recorded";
    public const string DemandReturned = "jointpm.demand.returned";
    public const string StockCounted = "jointpm.stock.counted";
    public const string ForecastUpdated = "jointpm.forecast.updated";
    public const string EventVoided = "jointpm.event.voided";

    internal const string Prefix = "jointpm.";

    // The twin writes these itself, when a scenario is put or a decision is pinned.
    internal const string FleetRevised = "jointpm.fleet.revised";
    internal const string DecisionPinned = "jointpm.decision.pinned";
    internal const string DecisionUnpinned = "jointpm.decision.unpinned";

    internal static bool IsTerms(string type) => type is FleetRevised or DecisionPinned or DecisionUnpinned;
}
