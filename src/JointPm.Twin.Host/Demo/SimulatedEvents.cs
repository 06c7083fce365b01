using JointPm.Planning.Documents;
using JointPm.Planning.Simulation;
using JointPm.Twin.Contracts;

namespace JointPm.Twin.Host.Demo;

internal static class SimulatedEvents
{
    /// <param name="number">Padded, so that events of one instant fold in the order in which they happened.</param>
    public static FleetEvent ToFleetEvent(FloorEvent e, string source, int number) =>
        new(source, $"{number + 1:D9}", EventTypes.Prefix + e.Type, e.Subject, e.Time, JsonFormat.Write(e.Data));
}
