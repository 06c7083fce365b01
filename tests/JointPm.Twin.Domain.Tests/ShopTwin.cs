using JointPm.Twin.Domain.Plans;

namespace JointPm.Twin.Domain.Tests;

/// <summary>A <see cref="Shop"/> in a paper fleet, with times given in its periods.</summary>
internal sealed class ShopTwin
{
    /// <param name="change">To the shop's terms, as YAML.</param>
    public ShopTwin(Shop shop, string change = "{}")
    {
        Shop = shop;
        Fleet = new PaperFleet(Scenario.Parse(shop.Yaml).With(change).ToJson()) { WallClock = shop.At(0) };
    }

    public Shop Shop { get; }

    public PaperFleet Fleet { get; }

    /// <summary>A change that makes the demand so many times the usual.</summary>
    public static string DemandOf(Shop shop, double times) =>
        FormattableString.Invariant($"warehouses: [{{id: W, demand: {{mean: {times * shop.Demand}}}}}]");

    public void Send(double periods, string type, string subject, object data = null) =>
        Send(Shop.At(periods), type, subject, data);

    public void Send(DateTimeOffset time, string type, string subject, object data = null)
    {
        Fleet.WallClock = time > Fleet.WallClock ? time : Fleet.WallClock;
        Fleet.Send(Fleet.Event(0, type, subject, data) with { Time = time });
    }

    public void PassTo(double periods) => PassTo(Shop.At(periods));

    public void PassTo(DateTimeOffset time)
    {
        Fleet.WallClock = time;
        if (Shop.Clock == FleetClock.Events)
        {
            Send(time, "tool.replaced", "clock", new { toolType = "die" });
        }
    }

    public PlanVersion Replan() => Fleet.Replan().Plan;

    public PlanVersion ReplanAt(double periods)
    {
        PassTo(periods);
        return Replan();
    }

    public double Hours(string machine) => Fleet.Work().Machines.Single(task => task.Id == machine).Hours;

    public double Ship() => Fleet.Work().Warehouses[0].Ship;

    public bool[] OnSite(string machine) =>
        [.. Fleet.Latest.Machines.Single(planned => planned.Id == machine).Periods.Select(period => period.OnSite)];

    /// <summary>The first lease or return of a machine, or null.</summary>
    public Decision MoveOf(string machine) =>
        Fleet
            .Latest.AllDecisions()
            .FirstOrDefault(decision => decision.Kind != DecisionKind.Visit && decision.Machines[0] == machine);

    /// <summary>Reports one period at its end: even hours on two machines, and a delivery and a sale.</summary>
    public void Report(int period, double hours, double? sold)
    {
        var end = Shop.At(period + 1).AddMinutes(-10);
        Send(end, "machine.produced", "A", new { hours });
        Send(end, "machine.produced", "B", new { hours });
        Send(end, "shipment.dispatched", "W", new { shipment = period, units = sold ?? Shop.Demand });
        Send(end, "shipment.received", "W", new { shipment = period });
        if (sold is not null)
        {
            Send(end, "demand.recorded", "W", new { units = sold });
        }
    }
}
