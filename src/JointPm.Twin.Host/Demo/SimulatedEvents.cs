using JointPm.Planning.Documents;
using JointPm.Planning.Plans;
using JointPm.Planning.Simulation;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Host.Demo;

internal static class SimulatedEvents
{
    /// <param name="number">Padded, so that events of one instant fold in the order in which they happened.</param>
    public static FleetEvent ToFleetEvent(FloorEvent e, string source, int number) =>
        new(source, $"{number + 1:D9}", EventTypes.Prefix + e.Type, e.Subject, e.Time, JsonFormat.Write(e.Data));

    /// <summary>
    /// The orders and notices that a plan needs on its first day, as a planner who follows it sends them.
    /// </summary>
    public static IEnumerable<FloorEvent> Paperwork(Plan plan, DateTimeOffset start) =>
        from move in plan.Decisions
        where move is { Kind: not DecisionKind.Visit, Arranged: null } && move.DecideBy == plan.Periods[0].Start
        select new FloorEvent(
            move.Kind == DecisionKind.Lease ? "lease.ordered" : "lease.noticeGiven",
            move.Machines[0],
            start,
            new Dictionary<string, object> { ["from"] = move.Date }
        );
}
